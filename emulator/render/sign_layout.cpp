#include "emulator/render/sign_layout.h"

#include <algorithm>

namespace signrig {

SignLayout lay_out(const Appearance& appearance) {
  const int status_leds = static_cast<int>(appearance.leds.size());
  SignLayout layout{.size = {appearance.columns, std::max(appearance.rows, status_leds)}};

  if (appearance.columns > 0) layout.panels.push_back({{}, {appearance.columns, appearance.rows}});
  for (int row = 0; row < appearance.rows; ++row) {
    for (int column = 0; column < appearance.columns; ++column) {
      layout.leds.push_back(
          {{column, row}, Colour::kDark, appearance.at(column, row), appearance.matrix_level});
    }
  }

  if (status_leds > 0) {
    const int column = appearance.columns > 0 ? appearance.columns + 1 : 0;
    layout.size.width = column + 1;
    layout.panels.push_back({{column, layout.size.height - status_leds}, {1, status_leds}});
    int row = layout.size.height;
    for (const StatusLed& led : appearance.leds) {
      layout.leds.push_back({{column, --row}, led.colour, led.colour, led.level});
    }
  }
  return layout;
}

}  // namespace signrig
