// Arranges pictures of different sizes in reading order, as things stand on shelves.
#pragma once

#include <span>
#include <vector>

#include "emulator/render/image.h"

namespace signrig {

struct Shelves {
  Size size;
  std::vector<Point> corners;  // The top left of each item.
};

// An item that is wider than `width` gets a shelf to itself.
Shelves shelve(std::span<const Size> items, int width, Size gap);

}  // namespace signrig
