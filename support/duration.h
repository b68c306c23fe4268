// Durations as people write them.
#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace signrig {

// "250ms" or "1.5s", up to an hour.
std::optional<std::chrono::milliseconds> parse_duration(std::string_view text);

}  // namespace signrig
