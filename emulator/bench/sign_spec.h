#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "emulator/bench/firmware.h"
#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig {

using FontFiles = std::map<int, std::filesystem::path>;

constexpr int kMostBoards = 64;

// All that it takes to build one simulated sign.
struct SignSpec {
  std::string name = "sign";
  Model model;

  // What the EEPROM holds at first; empty means factory-fresh.
  Bytes eeprom;
  // If given, the sign starts with its bus enabled here, whatever the EEPROM says.
  std::optional<std::uint8_t> address;
  std::uint8_t global_address = 15;

  // .font files to use in place of the built-in fonts, by number.
  FontFiles fonts;

  // A marquee: its boards in all, the rows that they stand in, and whether auto-addressing is off
  // by one, as on a real chain.
  int boards = 1;
  int rows = 1;
  bool sag = false;

  // The firmware's millisecond clock at power-on. Tests start it just short of wrapping.
  std::uint32_t clock_start = 0;

  // If given, the sign runs this in place of the native core.
  std::shared_ptr<const Firmware> firmware;
  // What asking that firmware has brought out.
  std::string firmware_name;
  std::string led_letters;                // From L0; empty if they are the guide's.
  std::optional<char> ready_query = '?';  // Its reply shows that the firmware listens.
  std::optional<Time> boot_time;          // Where no reply does.
};

bool any_firmware(std::span<const SignSpec> signs);

// Throws, naming what is out of range or doesn't go together.
void check_sign(const SignSpec& spec);

}  // namespace signrig
