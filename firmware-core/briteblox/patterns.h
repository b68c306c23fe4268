// The pictures in which a BriteBlox chip shows its address and its speed.
#pragma once

#include <stdint.h>

#include "firmware-core/base/model.h"

namespace signrig {
namespace firmware {

constexpr uint8_t kTileColumns = 5;
constexpr uint8_t kTileRows = 7;

// One colour of one board: a byte for each column, with bit 0 the bottom row.
struct Tile {
  uint8_t columns[kTileColumns];
};

// Each has the value of its first address.
enum class ChipColour : uint8_t { kRed = 0x80, kGreen = 0xC0 };

// The board's number is 0 to 63.
Tile address_pattern(uint8_t board_number, ChipColour colour);
Tile speed_pattern(Baud speed);

}  // namespace firmware
}  // namespace signrig
