// A sign as text.
#pragma once

#include <string>
#include <vector>

#include "emulator/bench/appearance.h"
#include "emulator/live/console.h"

namespace signrig {

// One of ".RGYBMCW".
char letter_of(Colour colour);

// A letter for each LED, '.' if it is dark. The status LEDs are the last column, after a space.
std::vector<std::string> letter_rows(const Appearance& appearance);

// The same in ANSI colour, with round dots or with the letters.
enum class LedMark { kLetter, kDot };
std::vector<std::string> coloured_rows(const Appearance& appearance, LedMark mark);

// "USB 9600 baud, bus disabled", or "no power".
std::string describe_links(const SignView& sign, bool has_bus);

}  // namespace signrig
