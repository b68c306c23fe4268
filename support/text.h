// Small string helpers that the standard library lacks.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace signrig {

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);

// Keeps empty parts, so that the index of a line is its number less one.
std::vector<std::string_view> split(std::string_view text, char separator);

// The whole of `text` as an unsigned number, or nothing.
std::optional<std::uint64_t> parse_number(std::string_view text, int base = 10);

// "a, b or c"
std::string list_of(std::span<const std::string_view> names, std::string_view conjunction = "or");

// "unknown <kind> 'name'; did you mean 'nearest'?", or with all of `known` if none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         std::span<const std::string_view> known);

}  // namespace signrig
