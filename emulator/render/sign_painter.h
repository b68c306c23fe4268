// Draws a sign as it looks: round LEDs that glow, in a dark case.
#pragma once

#include <array>
#include <vector>

#include "emulator/bench/appearance.h"
#include "emulator/render/image.h"
#include "emulator/render/sign_layout.h"

namespace signrig {

// The pitch is the number of pixels from one LED to the next.
constexpr int kLargestPitch = 128;

Size picture_size(const Appearance& appearance, int pitch);

// The largest pitch at which the picture fits; 1 if there is none.
int pitch_to_fit(const Appearance& appearance, Size room);

// Keeps what stays the same from one picture of a sign to the next.
class SignPainter {
 public:
  // Throws unless the pitch is from 1 to kLargestPitch.
  explicit SignPainter(int pitch);

  int pitch() const { return pitch_; }

  // The picture is transparent outside the case's rounded corners.
  Image paint(const Appearance& appearance);

 private:
  struct Sprites {
    Image unlit;
    Image lit;
    Image glow;
  };

  const Sprites& sprites(Colour colour) const;
  Point corner_of(Point cell) const;
  Image paint_case(const SignLayout& layout) const;

  int pitch_;
  std::array<Sprites, 8> sprites_;
  std::vector<LedPanel> case_panels_;
  Image case_;
};

}  // namespace signrig
