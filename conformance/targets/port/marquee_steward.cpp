#include "conformance/targets/port/marquee_steward.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "conformance/replies/marquee.h"
#include "conformance/targets/needs.h"
#include "conformance/targets/port/wall_clock.h"

namespace signrig::conformance {
namespace {

// Each has a margin.
constexpr Duration kDeafAfterSpeed{150};
constexpr Duration kDeafAfterVersion{700};
constexpr Duration kDeafAfterAddressing{1400};
// 512 cells, at 3.4 ms each.
constexpr Duration kDeafAfterErasing{1800};

Duration deaf_time_after(std::uint8_t command) {
  if (command == marquee::kEraseEeprom) return kDeafAfterErasing;
  if (command == marquee::kFindAddresses) return kDeafAfterAddressing;
  return command == marquee::kAskVersion ? kDeafAfterVersion : kDeafAfterSpeed;
}

std::uint8_t speed_command(Baud speed) {
  const auto index = std::ranges::find(marquee::kSpeeds, speed) - marquee::kSpeeds.begin();
  return static_cast<std::uint8_t>(marquee::kFirstSpeedCommand + index);
}

}  // namespace

MarqueeSteward::MarqueeSteward(Wire& line, const PortOptions& options)
    : line_(line), options_(options), speeds_{options.speed} {
  reset(false);
}

std::optional<std::string> MarqueeSteward::refusal(const Capture& capture) const {
  if (!capture.boards || capture.boards == options_.boards) return std::nullopt;
  return "needs a marquee of another length (--boards)";
}

void MarqueeSteward::command(std::initializer_list<std::uint8_t> bytes, Duration deaf_time) {
  line_.send(marquee::kPassword);
  line_.send(bytes);
  sleep_until(line_.clear_at() + deaf_time + options_.tolerance);
}

void MarqueeSteward::gather_at_factory_speed() {
  // Enough to end a password, or a command and its two arguments, that was left unfinished.
  const Bytes filler(3, marquee::kReservedCommand);
  speeds_.insert(kFactorySpeed);
  for (const Baud speed : speeds_) {
    line_.set_speed(speed);
    line_.send(filler);
  }
  sleep_until(line_.clear_at() + deaf_time_ + options_.tolerance);
  for (const Baud speed : speeds_) {
    if (speed == kFactorySpeed) continue;
    line_.set_speed(speed);
    command({speed_command(kFactorySpeed)}, kDeafAfterSpeed);
  }
  line_.set_speed(kFactorySpeed);
}

bool MarqueeSteward::answers() {
  line_.drain({}, wall_time());
  command({marquee::kAskVersion, marquee::kFirstAddress}, kDeafAfterVersion);
  const Bytes reply = line_.receive(wall_time());
  line_.drain({}, wall_time());
  // Any version will do, but not an echo.
  return as_text(reply).find('.') != std::string_view::npos;
}

void MarqueeSteward::reset(bool erase_eeprom) {
  const Time deadline = wall_time() + options_.boot_time;
  do {
    gather_at_factory_speed();
    deaf_time_ = kDeafAfterErasing;  // In case this is interrupted.
    if (erase_eeprom) {
      has_erased_ = true;
      command({marquee::kEraseEeprom, 0}, kDeafAfterErasing);
    }
    command({marquee::kFindAddresses, 0}, kDeafAfterAddressing);
    is_reset_ = answers();
  } while (!is_reset_ && wall_time() < deadline);
  if (!is_reset_) {
    throw Error(
        fmt::format("no chip with address 80 answered on {} within {:g} s; check its power, --baud "
                    "and --boot-time",
                    line_.path(), std::chrono::duration<double>(options_.boot_time).count()));
  }
  speeds_.clear();
  deaf_time_ = {};
  eeprom_in_doubt_ = false;
}

void MarqueeSteward::begin(const Capture& capture) {
  const bool writes = needs_of(capture).contains(Need::kEepromWrites);
  const bool must_erase = eeprom_in_doubt_ || (writes && !has_erased_);
  if (!is_reset_ || must_erase) reset(must_erase);
  is_reset_ = false;
  eeprom_in_doubt_ = writes;
  for (const std::uint8_t code : marquee::commands_in(bytes_sent(capture, Link::kUsb))) {
    deaf_time_ = std::max(deaf_time_, deaf_time_after(code));
    for (const Baud speed : marquee::kSpeeds) {
      if (code == speed_command(speed)) speeds_.insert(speed);
    }
  }
}

void MarqueeSteward::await_start() {
  speeds_.insert(options_.speed);  // It may be the saved one.
  deaf_time_ = std::max(deaf_time_, kDeafAfterAddressing);
  is_reset_ = false;
}

void MarqueeSteward::finish() {
  try {
    if (!is_reset_) reset(eeprom_in_doubt_);
    if (options_.speed != kFactorySpeed) command({speed_command(options_.speed)}, kDeafAfterSpeed);
  } catch (const Error& error) {
    throw Error(fmt::format(
        "the marquee's speed and addresses were not put back ({}); to do so, {}", error.what(),
        eeprom_in_doubt_ ? "send command 8F and restart it" : "restart it"));
  }
}

std::string MarqueeSteward::lasting_changes() const {
  if (!has_erased_) return "";
  return "A marquee's EEPROMs can't be read back, so the run erased them: any saved addresses and "
         "speed are gone.";
}

}  // namespace signrig::conformance
