#include "emulator/render/screenshot.h"

#include <algorithm>

#include "emulator/render/sign_painter.h"
#include "support/files.h"

namespace signrig {
namespace {

constexpr Rgba kBackdrop{14, 15, 18, 255};
constexpr int kScreenshotPitch = 16;
constexpr int kLongestSide = 8192;  // A large rig gets smaller LEDs.

// With one cell of margin around each sign.
Size stack_in_cells(std::span<const Appearance> signs) {
  Size stack{2, 1};
  for (const Appearance& sign : signs) {
    const Size cells = picture_size(sign, 1);
    stack.width = std::max(stack.width, cells.width + 2);
    stack.height += cells.height + 1;
  }
  return stack;
}

}  // namespace

Image screenshot(std::span<const Appearance> signs) {
  const Size cells = stack_in_cells(signs);
  const int pitch =
      std::clamp(kLongestSide / std::max(cells.width, cells.height), 1, kScreenshotPitch);

  Image sheet({cells.width * pitch, cells.height * pitch}, kBackdrop);
  SignPainter painter(pitch);
  int top = pitch;
  for (const Appearance& sign : signs) {
    const Image picture = painter.paint(sign);
    sheet.paint(picture, {pitch, top});
    top += picture.size().height + pitch;
  }
  return sheet;
}

void save_screenshot(std::span<const Appearance> signs, const std::filesystem::path& path) {
  write_file(path, encode_png(screenshot(signs)));
}

}  // namespace signrig
