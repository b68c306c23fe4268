#pragma once

#include <span>
#include <string>

#include "support/bytes.h"

namespace signrig {

// C++14 that keeps the tables in flash and defines firmware::built_in_fonts().
std::string built_in_fonts_source(std::span<const Bytes> tables);

}  // namespace signrig
