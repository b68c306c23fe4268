#pragma once

#include <array>
#include <cstdint>

#include "support/bytes.h"

namespace signrig {

using Ink = std::array<std::uint8_t, 3>;

// An RGB picture of fixed width that grows downwards as it is drawn on. Its sides clip.
class Canvas {
 public:
  Canvas(int width, Ink paper) : width_(width), paper_(paper) {}

  void square(int left, int top, int size, Ink ink);
  // A square without its corners, which at a few pixels reads as a round LED.
  void dot(int left, int top, int size, Ink ink);
  void extend_to(int height);

  Bytes png() const;

 private:
  void set(int x, int y, Ink ink);
  int height() const;

  int width_;
  Ink paper_;
  Bytes pixels_;
};

}  // namespace signrig
