// What someone standing in front of a sign sees and hears at one instant.
#pragma once

#include <cstdint>
#include <vector>

#include "emulator/bench/models.h"

namespace signrig {

// Bit 0 is red, bit 1 green and bit 2 blue. A one-colour matrix is red.
enum class Colour : std::uint8_t { kDark, kRed, kGreen, kYellow, kBlue, kMagenta, kCyan, kWhite };

struct StatusLed {
  Colour colour = Colour::kDark;  // Of its lens, lit or not.
  std::uint8_t level = 0;         // 0 is off and 255 is fully on.

  bool operator==(const StatusLed&) const = default;
};

struct Appearance {
  Device device = Device::kReaderboardRgb;
  int columns = 0;  // 0 for a sign without a matrix.
  int rows = 0;
  std::vector<Colour> pixels;  // Row by row, from the top left.
  std::uint8_t matrix_level = 255;
  std::vector<StatusLed> leds;  // From L0, which is at the bottom.
  int tone_hertz = 0;           // 0 is silence.

  Colour at(int column, int row) const { return pixels[row * columns + column]; }
  Colour& at(int column, int row) { return pixels[row * columns + column]; }

  bool operator==(const Appearance&) const = default;
};

}  // namespace signrig
