#include "emulator/render/sign_text.h"

#include <fmt/core.h>

#include <array>
#include <string_view>
#include <utility>

#include "emulator/render/sign_layout.h"

namespace signrig {
namespace {

Colour shown_colour(const PlacedLed& led) {
  return led.lit() ? led.light : Colour::kDark;
}

// From the 256-colour palette, which themes leave alone, unlike the first sixteen.
int palette_index(Colour colour) {
  constexpr std::array kIndices{238, 196, 46, 220, 33, 201, 51, 231};
  return kIndices.at(static_cast<std::size_t>(colour));
}

// Each row holds spell(led) for its LEDs, and a space for each empty cell before one.
template <typename Spell>
std::vector<std::string> spelled_rows(const Appearance& appearance, Spell spell) {
  const SignLayout layout = lay_out(appearance);
  std::vector<std::string> rows(layout.size.height);
  std::vector<int> next_cell(rows.size());
  for (const PlacedLed& led : layout.leds) {
    rows[led.cell.y].append(led.cell.x - next_cell[led.cell.y], ' ') += spell(led);
    next_cell[led.cell.y] = led.cell.x + 1;
  }
  return rows;
}

}  // namespace

char letter_of(Colour colour) {
  return std::string_view(".RGYBMCW").at(static_cast<std::size_t>(colour));
}

std::vector<std::string> letter_rows(const Appearance& appearance) {
  return spelled_rows(appearance,
                      [](const PlacedLed& led) { return letter_of(shown_colour(led)); });
}

std::vector<std::string> coloured_rows(const Appearance& appearance, LedMark mark) {
  std::pair pen{-1, Colour::kDark};  // The row and colour of the LED before.
  std::vector<std::string> rows = spelled_rows(appearance, [&](const PlacedLed& led) {
    const Colour colour = shown_colour(led);
    std::string text;
    if (const std::pair wanted{led.cell.y, colour}; std::exchange(pen, wanted) != wanted) {
      text = fmt::format("\x1b[38;5;{}m", palette_index(colour));
    }
    if (mark == LedMark::kLetter) return text + letter_of(colour);
    return text + (led.lit() ? "●" : "·");
  });
  // On black, so that a light terminal shows white LEDs too.
  for (std::string& row : rows) row = fmt::format("\x1b[48;5;16m {} \x1b[0m", row);
  return rows;
}

std::string describe_links(const SignView& sign, bool has_bus) {
  if (!sign.powered) return "no power";
  const auto speed = [](std::optional<Baud> baud) {
    return baud ? fmt::format("{} baud", *baud) : "disabled";
  };
  return "USB " + speed(sign.usb_speed) + (has_bus ? ", bus " + speed(sign.bus_speed) : "");
}

}  // namespace signrig
