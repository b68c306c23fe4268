#pragma once

#include <span>

#include "support/bytes.h"

namespace signrig {

// A PNG of every glyph of each font as lit dots, by code, with lines of sample text.
Bytes specimen_png(std::span<const Bytes> tables);

}  // namespace signrig
