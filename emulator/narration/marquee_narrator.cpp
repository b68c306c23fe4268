#include "emulator/narration/marquee_narrator.h"

#include <fmt/core.h>

#include "support/error.h"

namespace signrig::narration {
namespace {

using firmware::ChipCommand;
using firmware::kPassword;
using firmware::kPasswordLength;
using Meaning = firmware::ChipDecoder::Meaning;

constexpr std::size_t kLongestRun = 64;

std::uint8_t command_for_speed(Baud speed) {
  const auto* found = std::ranges::find(firmware::kChipSpeeds, speed);
  if (found == std::end(firmware::kChipSpeeds)) {
    throw Error(fmt::format("a marquee can't be set to {} baud", speed));
  }
  return static_cast<std::uint8_t>(static_cast<int>(ChipCommand::kFirstSpeed) +
                                   (found - firmware::kChipSpeeds));
}

SignSpec with_speed(SignSpec spec, std::optional<Baud> speed) {
  if (!speed) return spec;
  spec.eeprom.resize(Marquee(spec).chips() * firmware::kChipEepromBytes);
  for (std::size_t cell = 1; cell < spec.eeprom.size(); cell += firmware::kChipEepromBytes) {
    spec.eeprom[cell] = command_for_speed(*speed);
  }
  return spec;
}

// No two addresses in a row have any other use, so two neighbours from the password give it away.
bool resembles_password(ByteView run) {
  for (std::size_t i = 1; i < run.size(); ++i) {
    for (std::size_t j = 1; j < kPasswordLength; ++j) {
      if (run[i - 1] == kPassword[j - 1] && run[i] == kPassword[j]) return true;
    }
  }
  return false;
}

}  // namespace

MarqueeNarrator::MarqueeNarrator(const SignSpec& spec, const NarratorOptions& options,
                                 Audience& audience)
    : audience_(audience), pictures_(options.pictures), unit_(with_speed(spec, options.speed)) {
  unit_.power_on(now_, *this);
  obey({});
  deaf_time_ = {};
  note_addresses();
}

void MarqueeNarrator::hear(Link /*link*/, ByteView bytes, const Position& from) {
  transcript_.move_to(from);
  for (const std::uint8_t byte : bytes) {
    const bool awaited_command = decoder_.in_command() && transcript_.passage().mark == 0;
    // A command is read as the chip that it names reads it.
    const Meaning meaning = decoder_.feed(byte, byte);
    if (meaning == Meaning::kAddress) {
      hear_address(byte);
      continue;
    }
    if (awaited_command && meaning != Meaning::kSkipped) {
      transcript_.passage().mark = transcript_.length();
    }
    transcript_.push(byte);
    if (meaning == Meaning::kCommand) finish_command();
  }
}

void MarqueeNarrator::hear_address(std::uint8_t byte) {
  const bool run_is_full =
      run_ >= kLongestRun && decoder_.password_matched() <= 1 && !decoder_.in_command();
  if (transcript_.length() > run_ || run_is_full) close();
  transcript_.push(byte);
  ++run_;
  if (!decoder_.in_command()) return;
  tell_addresses(run_ - kPasswordLength);
  transcript_.passage().mark = 0;
}

void MarqueeNarrator::finish_command() {
  Passage& passage = transcript_.passage();
  passage.chip_command = decoder_.command();
  passage.argument = decoder_.argument();
  passage.new_address = decoder_.new_address();

  const std::array command{static_cast<std::uint8_t>(passage.chip_command), passage.argument,
                           passage.new_address};
  for (const std::uint8_t byte : kPassword) unit_.receive(Link::kUsb, byte, {});
  obey(ByteView(command).first(transcript_.length() - passage.mark));
  transcript_.tell(Passage::Kind::kChipCommand, transcript_.length(), audience_);
  note_addresses();
  transcript_.clear();
  run_ = 0;
}

void MarqueeNarrator::obey(ByteView command) {
  for (const std::uint8_t byte : command) unit_.receive(Link::kUsb, byte, {});
  const Time start = now_;
  while (const auto next = unit_.next_event()) unit_.advance_to(now_ = *next);
  deaf_time_ = now_ - start;
}

void MarqueeNarrator::note_addresses() {
  addresses_.reset();
  for (const firmware::Chip& chip : unit_.chips()) addresses_.set(chip.address());
}

// The first `count` bytes are addresses with no columns after them.
void MarqueeNarrator::tell_addresses(std::size_t count) {
  if (count == 0) return;
  const ByteView run = transcript_.bytes().first(count);
  const bool broken = resembles_password(run);
  transcript_.passage().mark = broken ? std::ranges::mismatch(run, kPassword).in1 - run.begin() : 0;
  for (std::size_t told = 0; told < count;) {
    const std::size_t length = broken ? count : 1;
    transcript_.tell(broken ? Passage::Kind::kBrokenPassword : Passage::Kind::kColumns, length,
                     audience_);
    transcript_.drop(length);
    told += length;
  }
  run_ -= count;
}

void MarqueeNarrator::close() {
  const std::uint64_t columns = transcript_.length() - run_;
  const ByteView run = transcript_.bytes().first(run_);
  Passage::Kind kind = run_ == 0 ? Passage::Kind::kStrayData : Passage::Kind::kColumns;
  transcript_.passage().mark = 0;
  if (run_ > 1 &&
      (columns < firmware::kTileColumns || transcript_.length() > Transcript::kMostKept) &&
      resembles_password(run)) {
    // What follows it is the argument of the command that it was to admit.
    kind = Passage::Kind::kBrokenPassword;
    transcript_.passage().mark = std::ranges::mismatch(run, kPassword).in1 - run.begin();
  } else if (run_ > 1 && transcript_.length() <= Transcript::kMostKept) {
    tell_addresses(run_ - 1);
  }
  if (pictures_) {
    for (const std::uint8_t byte : transcript_.bytes()) unit_.receive(Link::kUsb, byte, {});
  }
  if (transcript_.length() > 0) transcript_.tell(kind, transcript_.length(), audience_);
  transcript_.clear();
  run_ = 0;
}

void MarqueeNarrator::preview(Link /*link*/) {
  const std::uint64_t length = transcript_.length();
  if (length == 0) return;
  const bool has_columns = run_ == 1 && length > firmware::kTileColumns;
  transcript_.tell(run_ == 0     ? Passage::Kind::kStrayData
                   : has_columns ? Passage::Kind::kColumns
                                 : Passage::Kind::kUnfinished,
                   length, audience_);
}

void MarqueeNarrator::end(Link /*link*/) {
  if (!decoder_.in_command() && decoder_.password_matched() < 2) return close();
  transcript_.passage().mark = transcript_.length();
  transcript_.tell(Passage::Kind::kUnfinished, transcript_.length(), audience_);
  transcript_.clear();
  run_ = 0;
  decoder_ = {};
}

}  // namespace signrig::narration
