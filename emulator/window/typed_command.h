#pragma once

#include <cstddef>
#include <string_view>

#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig {

constexpr std::size_t kMostTypedBytes = 4096;

// The bytes for a line of the command box; none for a blank one. Throws with the cause.
//
// A line is in the byte notation if it starts that way. On USB any other is the command's own text,
// as if it were in quotes, and T and < get the ESC that ends their string. On USB the final EOT is
// added if it is missing.
Bytes parse_typed_command(std::string_view line, Link link);

}  // namespace signrig
