// The parts of a sign's picture, each drawn for one pitch: the pixels from an LED to the next.
#pragma once

#include "emulator/bench/appearance.h"
#include "emulator/render/image.h"

namespace signrig {

// How many cells a glow reaches beyond its own, on each side.
constexpr int kGlowReach = 1;

Image unlit_lens_sprite(Colour lens, int pitch);
Image lit_lens_sprite(Colour light, int pitch);
Image glow_sprite(Colour light, int pitch);

// The sign's case, and the black face behind a block of LEDs. Sizes are in pixels.
Image bezel_sprite(Size size, int pitch);
Image face_sprite(Size size, int pitch);

}  // namespace signrig
