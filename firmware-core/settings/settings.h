// What a readerboard or busylight keeps across power cycles.
#pragma once

#include <stdint.h>

#include "firmware-core/base/board.h"
#include "firmware-core/base/buffer.h"

namespace signrig {
namespace firmware {

constexpr uint8_t kBusDisabled = 0xFF;
constexpr uint8_t kLastGlobalAddress = 15;
constexpr uint8_t kSpeedCount = 13;
constexpr uint8_t kLongestSerial = 6;
constexpr uint8_t kMostLeds = 8;
constexpr uint8_t kFullLevel = 255;

// The rate of a speed code, which is below kSpeedCount.
Baud baud_of(uint8_t speed_code);

struct LinkSettings {
  uint8_t address = kBusDisabled;
  uint8_t global_address = kLastGlobalAddress;
  uint8_t usb_speed = 5;  // 9600 baud
  uint8_t bus_speed = 5;
};

struct Settings {
  LinkSettings links;
  Buffer<kLongestSerial> serial;
};

struct Dimmers {
  uint8_t matrix = kFullLevel;
  uint8_t leds[kMostLeds] = {kFullLevel, kFullLevel, kFullLevel, kFullLevel,
                             kFullLevel, kFullLevel, kFullLevel, kFullLevel};
};

// A blank or damaged record loads as the factory defaults above.
Settings load_settings(Board& board);
Dimmers load_dimmers(Board& board);
void save_settings(Board& board, const Settings& settings);
void save_dimmers(Board& board, const Dimmers& dimmers);

// How much of the EEPROM those use, from offset 0.
constexpr uint8_t kSettingsBytes = 32;

}  // namespace firmware
}  // namespace signrig
