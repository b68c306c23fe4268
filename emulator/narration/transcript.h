// Collects the bytes of the passage in progress, in bounded memory.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "emulator/narration/passage.h"

namespace signrig::narration {

class Transcript {
 public:
  // Room for the longest string with every byte escaped, behind the longest list of addresses.
  static constexpr std::size_t kMostKept = 2304;

  // The next byte is at this position.
  void move_to(const Position& position) {
    passage_.time = position.time;
    if (length_ == 0) passage_.offset = position.offset;
    if (position.line != line_) start_line(position.line);
  }

  void push(std::uint8_t byte) {
    if (length_ < kMostKept) bytes_[length_] = byte;
    ++length_;
  }

  void append(ByteView bytes) {
    std::uint64_t length = length_;
    for (const std::uint8_t byte : bytes) {
      if (length < kMostKept) bytes_[length] = byte;
      ++length;
    }
    length_ = length;
  }

  std::uint64_t length() const { return length_; }
  ByteView bytes() const { return {bytes_.data(), std::min<std::size_t>(length_, kMostKept)}; }

  // Its other members are the narrator's to fill.
  Passage& passage() { return passage_; }

  // Tells the first `length` bytes.
  void tell(Passage::Kind kind, std::uint64_t length, Audience& audience) {
    passage_.kind = kind;
    passage_.length = length;
    passage_.bytes = {bytes_.data(), std::min<std::size_t>(length, kMostKept)};
    passage_.lines = lines_;
    audience.tell(passage_);
  }

  void clear() {
    passage_.offset += length_;
    length_ = 0;
    if (lines_.size() > 1) lines_ = {{0, line_}};
  }

  // Forgets the first `count` bytes. Nothing has been left out for lack of room.
  void drop(std::size_t count) {
    std::copy(bytes_.begin() + count, bytes_.begin() + length_, bytes_.begin());
    passage_.offset += count;
    length_ -= count;
    for (Passage::LineStart& start : lines_) start.index -= std::min(start.index, count);
    while (lines_.size() > 1 && lines_[1].index == 0) lines_.erase(lines_.begin());
  }

 private:
  void start_line(std::uint64_t line) {
    line_ = line;
    const std::size_t index = std::min<std::size_t>(length_, kMostKept);
    if (lines_.back().index == index) lines_.pop_back();
    lines_.push_back({index, line});
  }

  Passage passage_;
  std::uint64_t length_ = 0;
  std::uint64_t line_ = 0;
  std::vector<Passage::LineStart> lines_{{0, 0}};
  std::array<std::uint8_t, kMostKept> bytes_{};
};

}  // namespace signrig::narration
