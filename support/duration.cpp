#include "support/duration.h"

#include <string>

#include "support/text.h"

namespace signrig {
namespace {

constexpr std::uint64_t kLongestMilliseconds = 3'600'000;

std::optional<std::uint64_t> parse_milliseconds(std::string_view text) {
  if (text.ends_with("ms")) return parse_number(text.substr(0, text.size() - 2));
  if (!text.ends_with('s')) return std::nullopt;
  const auto parts = split(text.substr(0, text.size() - 1), '.');
  std::string fraction(parts.size() == 2 ? parts[1] : "");
  if (parts.size() > 2 || parts[0].empty() || fraction.size() > 3) return std::nullopt;
  fraction.resize(3, '0');
  return parse_number(std::string(parts[0]) + fraction);
}

}  // namespace

std::optional<std::chrono::milliseconds> parse_duration(std::string_view text) {
  const auto count = parse_milliseconds(to_lower(text));
  if (!count || *count > kLongestMilliseconds) return std::nullopt;
  return std::chrono::milliseconds(*count);
}

}  // namespace signrig
