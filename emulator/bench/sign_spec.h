#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig {

// All that it takes to build one simulated sign.
struct SignSpec {
  std::string name = "sign";
  Model model;

  // What the EEPROM holds at first; empty means factory-fresh.
  Bytes eeprom;
  // If given, the sign starts with its bus enabled here, whatever the EEPROM says.
  std::optional<std::uint8_t> address;
  std::uint8_t global_address = 15;

  // The firmware's millisecond clock at power-on. Tests start it just short of wrapping.
  std::uint32_t clock_start = 0;
};

}  // namespace signrig
