// Where a sign's LEDs are, on a grid of square cells. Pictures and text share it.
#pragma once

#include <cstdint>
#include <vector>

#include "emulator/bench/appearance.h"
#include "emulator/render/image.h"

namespace signrig {

struct PlacedLed {
  Point cell;
  Colour lens = Colour::kDark;  // Dark for a clear one.
  Colour light = Colour::kDark;
  std::uint8_t level = 0;

  bool lit() const { return light != Colour::kDark && level > 0; }
};

// A block of LEDs, set into the bezel.
struct LedPanel {
  Point corner;
  Size size;

  bool operator==(const LedPanel&) const = default;
};

struct SignLayout {
  Size size;  // Without the bezel.
  std::vector<LedPanel> panels;
  std::vector<PlacedLed> leds;
};

// The matrix, then an empty column, then the status LEDs with L0 at the bottom.
SignLayout lay_out(const Appearance& appearance);

}  // namespace signrig
