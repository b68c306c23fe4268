#include "conformance/replies/dialect.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.h"

namespace signrig::conformance {
namespace {

constexpr std::array kDialects{
    Dialect{.protocol = Protocol::kDraft3,
            .readerboard_leds = "WBbRrYyG",
            .busylight_leds = "GyYrRBW",
            .no_sequence = '_',
            .bus_off = '_',
            .highest_address = kHighestAddress,
            .colour_planes = 3,
            .reset = "\4C\4A0\4K1\4X\4"},
};

}  // namespace

const Dialect& dialect_of(Protocol protocol) {
  const auto* found = std::ranges::find(kDialects, protocol, &Dialect::protocol);
  if (found == kDialects.end()) {
    throw Error(fmt::format("signcheck can't read the replies of {}", name_of(protocol)));
  }
  return *found;
}

std::string_view led_letters(Model model) {
  const Dialect& dialect = dialect_of(model.protocol);
  return model.device == Device::kBusylight ? dialect.busylight_leds : dialect.readerboard_leds;
}

int plane_count(Model model) {
  if (model.device == Device::kBusylight) return 0;
  return model.device == Device::kReaderboardRgb ? dialect_of(model.protocol).colour_planes : 1;
}

std::optional<int> decode_integer(char code, int highest) {
  const int value = code - '0';
  if (value < 0 || value > highest) return std::nullopt;
  return value;
}

char encode_integer(int value) {
  return static_cast<char>('0' + value);
}

}  // namespace signrig::conformance
