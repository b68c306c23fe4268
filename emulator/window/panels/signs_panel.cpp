#include "emulator/window/panels/signs_panel.h"

#include <imgui.h>

#include <cmath>
#include <string>

#include "emulator/render/sign_text.h"
#include "emulator/window/widgets.h"
#include "support/printable.h"

namespace signrig {
namespace {

void draw_heading(const PanelContext& context, std::size_t index) {
  const SignView& sign = context.scene.signs[index];
  const bool stands_out = context.scene.signs.size() > 1 && index == context.selected;
  ImGui::AlignTextToFramePadding();
  show_text(printable(sign.name), stands_out ? Ink::kAccent : Ink::kNormal, context.theme.bold);

  const std::string model = name_of(sign.model);
  same_line_if_room(text_width(model));
  show_text(model, Ink::kMuted);

  const std::string links = describe_links(sign, context.has_bus());
  const char* const action = sign.powered ? "Power off" : "Power on";
  const float width = text_width(links) + ImGui::GetStyle().ItemSpacing.x + button_width(action);
  same_line_if_room(width);
  align_right(width + 1);
  ImGui::AlignTextToFramePadding();
  show_text(links, sign.powered ? Ink::kMuted : Ink::kWarning);
  ImGui::SameLine();
  if (ImGui::Button(action)) context.console.set_power(index, !sign.powered);
}

}  // namespace

void SignsPanel::draw(const PanelContext& context, float most_height) {
  if (context.scene.signs.size() == 1) {
    draw_sign(context, 0, most_height);
    return;
  }
  region("signs", 0, most_height, [&] {
    for (std::size_t index = 0; index < context.scene.signs.size(); ++index) {
      draw_sign(context, index, std::floor(most_height / 2));
    }
  });
}

void SignsPanel::draw_sign(const PanelContext& context, std::size_t index, float most_height) {
  const float bottom = ImGui::GetCursorPosY() + most_height - ImGui::GetStyle().ItemSpacing.y;
  ImGui::PushID(static_cast<int>(index));
  draw_heading(context, index);
  textures_[index].show(context.scene.signs[index].appearance, ImGui::GetContentRegionAvail().x,
                        bottom - ImGui::GetCursorPosY());
  if (ImGui::IsItemClicked()) context.selected = index;
  ImGui::PopID();
  ImGui::Spacing();
}

}  // namespace signrig
