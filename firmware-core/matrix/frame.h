// A picture for the 64 x 8 matrix.
#pragma once

#include <stdint.h>

namespace signrig {
namespace firmware {

constexpr uint8_t kColumns = 64;
constexpr uint8_t kRows = 8;

// A colour has one bit for each plane.
enum Plane : uint8_t { kRedPlane, kGreenPlane, kBluePlane, kFlashPlane, kPlaneCount };
constexpr uint8_t kRedColour = 1 << kRedPlane;
constexpr uint8_t kWhiteColour = 7;

// What a matrix is able to show.
struct Panel {
  bool one_colour;
  uint8_t row_mask;
};

struct Frame {
  // A byte for each column, with bit 0 the top row.
  uint8_t planes[kPlaneCount][kColumns] = {};

  void clear();
  void clear_column(uint8_t x);
  // Gives the pixels in `rows` this colour, and leaves the rest of the column alone.
  void paint(uint8_t x, uint8_t rows, uint8_t colour);
  // The column at the right edge becomes dark.
  void shift_left();
  // Drops what the panel can't show. On a one-colour panel every colour becomes red.
  void fit_to(Panel panel);

  bool has_flashing_pixel() const;
};

}  // namespace firmware
}  // namespace signrig
