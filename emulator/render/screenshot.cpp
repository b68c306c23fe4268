#include "emulator/render/screenshot.h"

#include <algorithm>
#include <array>

#include "emulator/render/shelves.h"
#include "emulator/render/sign_painter.h"
#include "support/error.h"
#include "support/files.h"
#include "support/text.h"

namespace signrig {
namespace {

constexpr Rgba kBackdrop{14, 15, 18, 255};

// In cells: one column of signs, widened until the sheet is no taller than a 4:3 screen.
Shelves arrange(std::span<const Appearance> signs) {
  std::vector<Size> sizes;
  int width = 0;
  int one_shelf = 0;
  for (const Appearance& sign : signs) {
    sizes.push_back(picture_size(sign, 1));
    width = std::max(width, sizes.back().width);
    one_shelf += sizes.back().width + 1;
  }
  for (;; width += width / 16 + 1) {
    Shelves shelves = shelve(sizes, width, {1, 1});
    if (4 * shelves.size.height <= 3 * shelves.size.width || width >= one_shelf) return shelves;
  }
}

}  // namespace

Image screenshot(std::span<const Appearance> signs, SheetScale scale) {
  const Shelves shelves = arrange(signs);
  const Size cells{shelves.size.width + 2, shelves.size.height + 2};
  const int pitch =
      std::clamp(scale.longest_side / std::max(cells.width, cells.height), 1, scale.pitch);

  Image sheet({cells.width * pitch, cells.height * pitch}, kBackdrop);
  SignPainter painter(pitch);
  for (std::size_t index = 0; index < signs.size(); ++index) {
    const Point corner = shelves.corners[index];
    sheet.paint(painter.paint(signs[index]), {(corner.x + 1) * pitch, (corner.y + 1) * pitch});
  }
  return sheet;
}

void require_screenshot_path(const std::filesystem::path& path) {
  constexpr std::array kOtherFormats{".bmp", ".gif", ".jpeg", ".jpg", ".pdf",
                                     ".svg", ".tif", ".tiff", ".webp"};
  if (std::ranges::count(kOtherFormats, to_lower(path.extension().string())) > 0) {
    throw Error("a screenshot is a PNG file; end its name with .png: " + path.string());
  }
  require_writable(path);
}

void save_screenshot(std::span<const Appearance> signs, const std::filesystem::path& path) {
  write_file(path, encode_png(screenshot(signs)));
}

}  // namespace signrig
