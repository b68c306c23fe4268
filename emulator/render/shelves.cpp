#include "emulator/render/shelves.h"

#include <algorithm>

namespace signrig {

Shelves shelve(std::span<const Size> items, int width, Size gap) {
  Shelves shelves;
  Point next;
  for (const Size item : items) {
    if (next.x > 0 && next.x + item.width > width) next = {0, shelves.size.height + gap.height};
    shelves.corners.push_back(next);
    shelves.size = {std::max(shelves.size.width, next.x + item.width),
                    std::max(shelves.size.height, next.y + item.height)};
    next.x += item.width + gap.width;
  }
  return shelves;
}

}  // namespace signrig
