#pragma once

#include <string>
#include <string_view>

namespace signrig::conformance {

// The values are the terminal's codes.
enum class Ink { kBold = 1, kFaint = 2, kReverse = 7, kRed = 31, kGreen = 32, kYellow = 33 };

// What the output can show. The default is plain text.
struct Style {
  bool is_terminal = false;
  bool has_colour = false;
  std::size_t width = 200;

  static Style of_standard_output();

  std::string paint(Ink ink, std::string_view text) const;
};

}  // namespace signrig::conformance
