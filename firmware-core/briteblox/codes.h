// The bytes of the BriteBlox protocol.
#pragma once

#include <stdint.h>

#include "firmware-core/base/flash.h"
#include "firmware-core/base/model.h"

namespace signrig {
namespace firmware {

// From here up, a byte is an address or a command. Below, it is a column.
constexpr uint8_t kFirstChipAddress = 0x80;
constexpr uint8_t kBoardNumberMask = 0x3F;

constexpr uint8_t kPasswordLength = 9;
const uint8_t kPassword[kPasswordLength] SIGNRIG_FLASH = {0xD0, 0xE1, 0xF3, 0xF3, 0xD7,
                                                          0xEF, 0xF2, 0xE4, 0xFF};

// Every other code is reserved.
enum class ChipCommand : uint8_t {
  kShowAddress = 0x80,
  kFindAddress = 0x81,
  kIncrementAddress = 0x82,
  kDecrementAddress = 0x83,
  kSetAddress = 0x84,
  kSaveAddress = 0x85,
  kEraseAddress = 0x86,
  kEraseEeprom = 0x8F,
  kFirstSpeed = 0x90,
  kLastSpeed = 0x9D,
  kSaveSpeed = 0x9E,
  kEraseSpeed = 0x9F,
  kSendVersion = 0xA0,
};

inline bool takes_argument(ChipCommand command) {
  const uint8_t group = static_cast<uint8_t>(command) & 0xF0;
  return group == 0x80 || group == 0xA0;
}

inline bool selects_speed(ChipCommand command) {
  return command >= ChipCommand::kFirstSpeed && command <= ChipCommand::kLastSpeed;
}

const Baud kChipSpeeds[] SIGNRIG_FLASH = {9600,   14400,  19200,  28800,  38400,   57600, 76800,
                                          115200, 200000, 250000, 500000, 1000000, 9600,  9600};

// The command selects a speed.
inline Baud speed_of(ChipCommand command) {
  return from_flash(
      kChipSpeeds[static_cast<uint8_t>(command) - static_cast<uint8_t>(ChipCommand::kFirstSpeed)]);
}

}  // namespace firmware
}  // namespace signrig
