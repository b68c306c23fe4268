#include "emulator/render/sprites.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace signrig {
namespace {

constexpr double kLensRadius = 0.39;  // In cells.

constexpr Rgba kWhiteHot{255, 255, 255};
constexpr Rgba kClearLens{30, 31, 35};
constexpr Rgba kFace{7, 7, 9};
constexpr Rgba kFaceEdge{2, 2, 3};
constexpr Rgba kBezelTop{38, 40, 46};
constexpr Rgba kBezelBottom{22, 23, 27};
constexpr Rgba kBezelEdge{72, 76, 86};

// Real LEDs are not the screen's primaries; pure blue in particular would look far too dark.
Rgba tint_of(Colour colour) {
  constexpr std::array<Rgba, 8> kTints{{kClearLens,
                                        {255, 34, 24},
                                        {24, 240, 64},
                                        {255, 204, 16},
                                        {36, 92, 255},
                                        {250, 44, 230},
                                        {16, 226, 246},
                                        {226, 232, 246}}};
  return kTints.at(static_cast<std::size_t>(colour));
}

double unit_range(double value) {
  return std::clamp(value, 0.0, 1.0);
}

std::uint8_t between(int from, int to, double part) {
  return static_cast<std::uint8_t>(std::lround(from + (to - from) * unit_range(part)));
}

Rgba mix(Rgba from, Rgba to, double part) {
  return {between(from.red, to.red, part), between(from.green, to.green, part),
          between(from.blue, to.blue, part)};
}

Rgba with_opacity(Rgba colour, double opacity) {
  colour.alpha = between(0, 255, opacity);
  return colour;
}

double bell(double distance, double width) {
  return std::exp(-(distance * distance) / (width * width));
}

// Asks shade(x, y) for each pixel, with its distance in pixels from the middle of the image.
template <typename Shade>
Image shaded(Size size, Shade shade) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      image.at(x, y) = shade(x + 0.5 - size.width / 2.0, y + 0.5 - size.height / 2.0);
    }
  }
  return image;
}

// A disc with a smooth edge. Here shade(x, y) is asked in radii.
template <typename Shade>
Image lens_sprite(int pitch, Shade shade) {
  const double radius = std::max(kLensRadius * pitch, 1.0);
  return shaded({pitch, pitch}, [&](double x, double y) {
    return with_opacity(shade(x / radius, y / radius), radius - std::hypot(x, y) + 0.5);
  });
}

// How far a point is inside a rounded rectangle around the origin; negative outside it.
double depth_inside(Size size, double radius, double x, double y) {
  const double beyond_x = std::abs(x) - (size.width / 2.0 - radius);
  const double beyond_y = std::abs(y) - (size.height / 2.0 - radius);
  if (beyond_x > 0 && beyond_y > 0) return radius - std::hypot(beyond_x, beyond_y);
  return radius - std::max(beyond_x, beyond_y);
}

}  // namespace

Image unlit_lens_sprite(Colour lens, int pitch) {
  const Rgba body = mix(kClearLens, tint_of(lens), 0.15);
  return lens_sprite(pitch, [&](double x, double y) {
    const Rgba dome = mix(body, kFace, 0.35 * (x * x + y * y));
    const double reflection = bell(std::hypot(x + 0.3, y + 0.38), 0.3);
    return mix(dome, kWhiteHot, 0.07 * reflection);
  });
}

Image lit_lens_sprite(Colour light, int pitch) {
  // On a lens of a few pixels, a white core would leave no room for the colour.
  const double heat = 0.8 * unit_range((pitch - 3) / 9.0);
  return lens_sprite(pitch, [&](double x, double y) {
    const double distance = std::hypot(x, y);
    const Rgba body = mix(tint_of(light), kFace, 0.14 * std::pow(distance, 4));
    return mix(body, kWhiteHot, heat * bell(distance, 0.46));
  });
}

Image glow_sprite(Colour light, int pitch) {
  const int side = (2 * kGlowReach + 1) * pitch;
  return shaded({side, side}, [&](double x, double y) {
    const double cells = std::hypot(x, y) / pitch;
    const double halo = 0.62 * bell(cells, 0.48);
    const double spill = 0.2 * std::pow(unit_range(1 - cells / (kGlowReach + 0.5)), 1.5);
    return with_opacity(tint_of(light), halo + spill);
  });
}

Image bezel_sprite(Size size, int pitch) {
  const double edge = std::max(1.0, pitch / 14.0);
  return shaded(size, [&](double x, double y) {
    const double depth = depth_inside(size, 0.6 * pitch, x, y);
    const double down = y / size.height + 0.5;
    const double shine = unit_range(edge + 0.5 - depth) * (1 - 0.6 * down);
    return with_opacity(mix(mix(kBezelTop, kBezelBottom, down), kBezelEdge, shine), depth + 0.5);
  });
}

Image face_sprite(Size size, int pitch) {
  return shaded(size, [&](double x, double y) {
    const double depth = depth_inside(size, 0.3 * pitch, x, y);
    return with_opacity(mix(kFaceEdge, kFace, depth / (0.2 * pitch)), depth + 0.5);
  });
}

}  // namespace signrig
