#include "firmware-core/matrix/frame.h"

#include <string.h>

namespace signrig {
namespace firmware {

void Frame::clear() {
  memset(planes, 0, sizeof planes);
}

void Frame::clear_column(uint8_t x) {
  paint(x, 0xFF, 0);
}

void Frame::paint(uint8_t x, uint8_t rows, uint8_t colour) {
  for (auto& plane : planes) {
    plane[x] = static_cast<uint8_t>(colour & 1 ? plane[x] | rows : plane[x] & ~rows);
    colour >>= 1;
  }
}

void Frame::shift_left() {
  for (auto& plane : planes) memmove(plane, plane + 1, kColumns - 1);
  clear_column(kColumns - 1);
}

void Frame::fit_to(Panel panel) {
  if (!panel.one_colour && panel.row_mask == 0xFF) return;
  for (uint8_t x = 0; x < kColumns; ++x) {
    if (panel.one_colour) {
      planes[kRedPlane][x] |= planes[kGreenPlane][x] | planes[kBluePlane][x];
      planes[kGreenPlane][x] = planes[kBluePlane][x] = 0;
    }
    for (auto& plane : planes) plane[x] &= panel.row_mask;
  }
}

bool Frame::has_flashing_pixel() const {
  uint8_t rows = 0;
  for (const uint8_t column : planes[kFlashPlane]) rows |= column;
  return rows != 0;
}

}  // namespace firmware
}  // namespace signrig
