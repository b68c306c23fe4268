// What the panels are built from. ImGui reads % and ## in its strings, so any text that is not a
// literal of ours goes through show_text.
#pragma once

#include <functional>
#include <string_view>

#include "emulator/window/theme.h"

namespace signrig {

// Wraps at the right edge. Without a font it uses the current one.
void show_text(std::string_view text, Ink ink = Ink::kNormal, ImFont* font = nullptr);
// In the fixed-width font, wrapped by character: bytes have no words.
void show_bytes(std::string_view text, const Theme& theme);
float text_width(std::string_view text);

float button_width(const char* label);
// One of several, of which the chosen one is highlighted. True when clicked.
bool choice_button(const char* label, bool chosen);

// Moves on so that something of this width ends the line.
void align_right(float width);
// Continues the line if something of this width fits on it.
void same_line_if_room(float width);

// Areas that scroll if they must. A size of 0 takes the room left; less leaves that much of it.
void card(const char* title, const Theme& theme, float width, float height,
          const std::function<void()>& content);
void region(const char* id, float width, float height, const std::function<void()>& content);

}  // namespace signrig
