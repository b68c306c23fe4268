#include "firmware-core/fonts/compiler/canvas.h"

#include <stb_image_write.h>

#include <algorithm>

#include "support/error.h"

namespace signrig {
namespace {

constexpr int kChannels = std::tuple_size_v<Ink>;

}  // namespace

void Canvas::square(int left, int top, int size, Ink ink) {
  for (int y = 0; y < size; ++y) {
    for (int x = 0; x < size; ++x) set(left + x, top + y, ink);
  }
}

void Canvas::dot(int left, int top, int size, Ink ink) {
  square(left, top, size, ink);
  for (const int y : {top, top + size - 1}) {
    for (const int x : {left, left + size - 1}) set(x, y, paper_);
  }
}

void Canvas::extend_to(int height) {
  const auto size = static_cast<std::size_t>(height) * width_ * kChannels;
  while (pixels_.size() < size) append(pixels_, paper_);
}

Bytes Canvas::png() const {
  Bytes file;
  const auto collect = [](void* to, void* data, int size) {
    append(*static_cast<Bytes*>(to), ByteView(static_cast<const std::uint8_t*>(data), size));
  };
  // Unfiltered rows repeat exactly, and so compress best.
  stbi_write_force_png_filter = 0;
  if (!stbi_write_png_to_func(collect, &file, width_, height(), kChannels, pixels_.data(), 0)) {
    throw Error("can't encode the picture as PNG");
  }
  return file;
}

void Canvas::set(int x, int y, Ink ink) {
  if (x < 0 || x >= width_ || y < 0) return;
  extend_to(y + 1);
  std::ranges::copy(ink, &pixels_[(y * width_ + x) * kChannels]);
}

int Canvas::height() const {
  return static_cast<int>(pixels_.size()) / (width_ * kChannels);
}

}  // namespace signrig
