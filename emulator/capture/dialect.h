// How each protocol spells things. Taken from the guides, and never from the firmware under test.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string_view>

#include "emulator/bench/models.h"

namespace signrig {

// What a protocol has. Each is a bit.
enum Trait : unsigned {
  kHasLedQuery = 1U << 0,    // `?`
  kHasSignQuery = 1U << 1,   // Q, and with it `=` and a bus.
  kBusReplies = 1U << 2,     // Queries are answered on the bus too.
  kFlashPlane = 1U << 3,     // After the colour planes.
  kFlasherTiming = 1U << 4,  // `/` and four numbers may come before the flasher's status.
  kLongStatus = 1U << 5,     // Q adds the hardware, the LED status and the dimmers.
  kStoreCommands = 1U << 6,  // `=#` and `=&` write the EEPROM, and `=*` doesn't.
  kRunIsPhase = 1U << 7,     // <run> tells whether a sequence has its light on just now.
  kChipCommands = 1U << 8,   // A marquee's password and control codes.
  kErrorDisplay = 1U << 9,   // After a rejected command the top LED is lit, and L3 and L4 strobe.
};

// The spelling of the reply to `?`.
struct LedStatusForm {
  bool has_letters;  // Otherwise each LED is 0 or 1, and a sequence is digits.
  std::string_view part_end;
  std::string_view running_or_not;
  char no_sequence;
};

struct Dialect {
  Protocol protocol;
  unsigned traits;
  std::string_view terminator = "\4";   // Of a USB command.
  std::string_view reply_version = {};  // Follows the first letter of a reply.
  LedStatusForm status = {};
  std::string_view readerboard_leds = {};  // Their codes, from L0.
  std::string_view busylight_leds = {};
  char bus_off = '_';
  int highest_address = 0;
  // USB commands that leave a sign dark and quiet, and its modes as at power-on.
  std::string_view reset = {};
  std::string_view matrix_reset = {};
  // From power-on until it listens, with a margin.
  std::chrono::milliseconds boot_time = {};

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

const Dialect& dialect_of(Protocol protocol);

std::string_view led_letters(Model model);
// In the Q reply.
int colour_planes(Device device);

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

}  // namespace signrig
