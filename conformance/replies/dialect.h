// How each protocol spells things. Taken from the guides, and never from the firmware under test.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "emulator/bench/models.h"

namespace signrig::conformance {

struct Dialect {
  Protocol protocol;
  std::string_view readerboard_leds;  // Their letters, from L0.
  std::string_view busylight_leds;
  char no_sequence;
  char bus_off;
  int highest_address;
  int colour_planes;       // In the Q reply of an RGB sign; the others report one.
  std::string_view reset;  // USB commands that leave any sign dark and its modes as at power-on.
};

const Dialect& dialect_of(Protocol protocol);

std::string_view led_letters(Model model);
int plane_count(Model model);

constexpr int kHighestAddress = 63;
constexpr int kHighestGlobalAddress = 15;

// In the order of their codes.
constexpr std::array<Baud, 13> kSpeeds{300,   600,   1200,  2400,  4800,  9600,  14400,
                                       19200, 28800, 31250, 38400, 57600, 115200};
constexpr std::string_view kSpeedCodes = "0123456789ABC";
constexpr Baud kFactorySpeed = 9600;

// The guides' one-byte integers.
std::optional<int> decode_integer(char code, int highest);
char encode_integer(int value);

}  // namespace signrig::conformance
