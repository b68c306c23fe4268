#include "emulator/window/workbench.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "emulator/window/panels/examples_panel.h"
#include "emulator/window/panels/messages_panel.h"
#include "emulator/window/panels/ports_panel.h"
#include "emulator/window/widgets.h"

namespace signrig {
namespace {

constexpr float kSignsShare = 0.55F;    // Of the window's height, at most.
constexpr float kSidebarShare = 0.38F;  // Of its width.

}  // namespace

void Workbench::draw(const Scene& scene, const Theme& theme) {
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding,
                      {theme.margin, ImGui::GetStyle().WindowPadding.y});
  ImGui::Begin("workbench", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  if (!scene.signs.empty()) {
    selected_sign_ = std::min(selected_sign_, scene.signs.size() - 1);
    draw_panels({console_, scene, theme, selected_sign_});
  }
  ImGui::End();
}

void Workbench::draw_panels(const PanelContext& context) {
  const ImGuiStyle& style = ImGui::GetStyle();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  signs_.draw(context, std::floor(room.y * kSignsShare));

  region("sidebar", std::floor(room.x * kSidebarShare), 0, [&] {
    card("Ports", context.theme, 0, ports_height_, [&] {
      draw_ports_panel(context);
      ports_height_ = ImGui::GetCursorPosY() - style.ItemSpacing.y + style.WindowPadding.y;
    });
    card("Examples", context.theme, 0, 0, [&] {
      if (const auto line = draw_examples_panel(context)) command_.send_example(context, *line);
    });
  });
  ImGui::SameLine();
  card("Messages", context.theme, 0, 0, [&] {
    region("log", 0, -command_height_, [&] { draw_messages_panel(context); });
    const float top = ImGui::GetCursorPosY();
    command_.draw(context);
    command_height_ = ImGui::GetCursorPosY() - top;
  });
}

}  // namespace signrig
