#include "emulator/render/sign_painter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "emulator/render/sprites.h"
#include "support/error.h"

namespace signrig {
namespace {

constexpr int kBezelCells = 1;

Size size_with_bezel(const SignLayout& layout, int pitch) {
  return {(layout.size.width + 2 * kBezelCells) * pitch,
          (layout.size.height + 2 * kBezelCells) * pitch};
}

// A level is a share of the light, and a screen's values are not linear in light.
std::uint8_t screen_strength(std::uint8_t level) {
  return static_cast<std::uint8_t>(std::lround(255 * std::pow(level / 255.0, 1 / 2.2)));
}

}  // namespace

Size picture_size(const Appearance& appearance, int pitch) {
  return size_with_bezel(lay_out(appearance), pitch);
}

int pitch_to_fit(const Appearance& appearance, Size room) {
  const Size cells = picture_size(appearance, 1);
  return std::clamp(std::min(room.width / cells.width, room.height / cells.height), 1,
                    kLargestPitch);
}

SignPainter::SignPainter(int pitch) : pitch_(pitch) {
  if (pitch < 1 || pitch > kLargestPitch) {
    throw Error(fmt::format("an LED is 1 to {} pixels wide, not {}", kLargestPitch, pitch));
  }
  for (std::size_t index = 0; index < sprites_.size(); ++index) {
    const auto colour = static_cast<Colour>(index);
    sprites_[index] = {unlit_lens_sprite(colour, pitch), lit_lens_sprite(colour, pitch),
                       glow_sprite(colour, pitch)};
  }
}

Image SignPainter::paint(const Appearance& appearance) {
  SignLayout layout = lay_out(appearance);
  if (case_.pixels().empty() || layout.panels != case_panels_) {
    case_ = paint_case(layout);
    case_panels_ = layout.panels;
  }

  Image picture = case_;
  for (const PlacedLed& led : layout.leds) {
    picture.paint(sprites(led.lens).unlit, corner_of(led.cell));
  }
  std::erase_if(layout.leds, [](const PlacedLed& led) { return !led.lit(); });
  for (const PlacedLed& led : layout.leds) {
    const Point corner = corner_of({led.cell.x - kGlowReach, led.cell.y - kGlowReach});
    picture.add_light(sprites(led.light).glow, corner, led.level);
  }
  // Lit lenses go last, so that a neighbour's glow never changes their colour.
  for (const PlacedLed& led : layout.leds) {
    picture.paint(sprites(led.light).lit, corner_of(led.cell), screen_strength(led.level));
  }
  return picture;
}

const SignPainter::Sprites& SignPainter::sprites(Colour colour) const {
  return sprites_.at(static_cast<std::size_t>(colour));
}

Point SignPainter::corner_of(Point cell) const {
  return {(cell.x + kBezelCells) * pitch_, (cell.y + kBezelCells) * pitch_};
}

Image SignPainter::paint_case(const SignLayout& layout) const {
  Image image = bezel_sprite(size_with_bezel(layout, pitch_), pitch_);
  const int rim = pitch_ / 4;
  for (const LedPanel& panel : layout.panels) {
    const Size size{panel.size.width * pitch_ + 2 * rim, panel.size.height * pitch_ + 2 * rim};
    const Point corner = corner_of(panel.corner);
    image.paint(face_sprite(size, pitch_), {corner.x - rim, corner.y - rim});
  }
  return image;
}

}  // namespace signrig
