#include "firmware-core/briteblox/patterns.h"

#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {
namespace {

const uint8_t kDigitShapes[10][3] SIGNRIG_FLASH = {
    {0x1F, 0x11, 0x1F}, {0x00, 0x00, 0x1F}, {0x17, 0x15, 0x1D}, {0x15, 0x15, 0x1F},
    {0x1C, 0x04, 0x1F}, {0x1D, 0x15, 0x17}, {0x1F, 0x15, 0x17}, {0x10, 0x10, 0x1F},
    {0x1F, 0x15, 0x1F}, {0x1D, 0x15, 0x1F},
};

constexpr uint8_t kTopRow = 0x40;
constexpr uint8_t kSecondRow = 0x20;
constexpr uint8_t kBottomRow = 0x01;

}  // namespace

Tile address_pattern(uint8_t board_number, ChipColour colour) {
  Tile tile = {};
  for (uint8_t x = 0; x < 3; ++x)
    tile.columns[1 + x] = from_flash(kDigitShapes[board_number % 10][x]);
  for (uint8_t ten = 0; ten < board_number / 10; ++ten) {
    if (ten < 3) {
      tile.columns[ten] |= kTopRow;
    } else {
      tile.columns[ten - 1] |= kSecondRow;
    }
  }
  tile.columns[colour == ChipColour::kRed ? kTileColumns - 1 : 0] |= kBottomRow;
  return tile;
}

Tile speed_pattern(Baud speed) {
  Tile tile = {};
  for (uint8_t bit = 0; speed != 0; ++bit, speed >>= 1) {
    if (speed & 1) tile.columns[kTileColumns - 1 - bit % 4] |= static_cast<uint8_t>(1 << bit / 4);
  }
  return tile;
}

}  // namespace firmware
}  // namespace signrig
