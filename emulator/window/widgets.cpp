#include "emulator/window/widgets.h"

#include <imgui.h>

#include <algorithm>
#include <string>

#include "support/text_encoding.h"

namespace signrig {

void show_text(std::string_view text, Ink ink, ImFont* font) {
  if (text.empty()) text = "";
  ImGui::PushFont(font != nullptr ? font : ImGui::GetFont());
  ImGui::PushStyleColor(ImGuiCol_Text, packed(ink));
  ImGui::PushTextWrapPos();
  ImGui::TextUnformatted(text.data(), text.data() + text.size());
  ImGui::PopTextWrapPos();
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void show_bytes(std::string_view text, const Theme& theme) {
  ImGui::PushFont(theme.mono);
  const float advance = text_width(std::string(100, '0')) / 100;
  const int columns = std::max(static_cast<int>(ImGui::GetContentRegionAvail().x / advance), 1);
  std::string lines;
  for (int count = 0; !text.empty(); ++count) {
    if (count > 0 && count % columns == 0) lines += '\n';
    const std::string_view before = text;
    take_character(text);
    lines += before.substr(0, before.size() - text.size());
  }
  ImGui::TextUnformatted(lines.c_str());
  ImGui::PopFont();
}

float text_width(std::string_view text) {
  return ImGui::CalcTextSize(text.data(), text.data() + text.size()).x;
}

float button_width(const char* label) {
  return text_width(label) + 2 * ImGui::GetStyle().FramePadding.x;
}

bool choice_button(const char* label, bool chosen) {
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered}) {
    ImGui::PushStyleColor(part, ImGui::GetColorU32(chosen ? ImGuiCol_ButtonActive : part));
  }
  const bool clicked = ImGui::Button(label);
  ImGui::PopStyleColor(2);
  return clicked;
}

void align_right(float width) {
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - width);
}

void same_line_if_room(float width) {
  ImGui::SameLine();
  if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

void card(const char* title, const Theme& theme, float width, float height,
          const std::function<void()>& content) {
  ImGui::BeginChild(title, {width, height}, true);
  show_text(title, Ink::kNormal, theme.bold);
  content();
  ImGui::EndChild();
}

void region(const char* id, float width, float height, const std::function<void()>& content) {
  if (ImGui::BeginChild(id, {width, height}, false, ImGuiWindowFlags_NoBackground)) content();
  ImGui::EndChild();
}

}  // namespace signrig
