// What the harnesses share.
#pragma once

#include <filesystem>
#include <stdexcept>

#include "emulator/bench/unit.h"
#include "support/bytes.h"
#include "support/error.h"

namespace signrig::fuzz {

// Removes the first byte. An empty input gives zeros.
inline std::uint8_t take_byte(ByteView& input) {
  if (input.empty()) return 0;
  const std::uint8_t first = input.front();
  input = input.subspan(1);
  return first;
}

// Lets the first byte choose.
template <typename Choices>
const auto& take_one_of(const Choices& choices, ByteView& input) {
  return choices[take_byte(input) % choices.size()];
}

// It throws no Error, so `accepts` lets it through.
inline void require(bool holds, std::string_view promise) {
  if (!holds) throw std::logic_error("broken promise: " + std::string(promise));
}

// False if `read` refuses its input in the proper way.
template <typename Read>
bool accepts(Read read) {
  try {
    read();
    return true;
  } catch (const Error&) {
    return false;
  }
}

// Writes a file in a folder that lasts as long as the process.
std::filesystem::path scratch_file(std::string_view name, ByteView content);

// Whether a path in this text could lead out of that folder.
bool may_leave_folder(std::string_view text);

struct KeptReplies final : UnitOutputs {
  void transmit(Link /*link*/, ByteView more, Baud /*speed*/) override { append(bytes, more); }
  void eeprom_written() override {}
  void firmware_fault(const FirmwareFault& /*fault*/) override {}

  Bytes bytes;
};

void feed(Unit& unit, Link link, std::string_view bytes);

}  // namespace signrig::fuzz
