#include "emulator/view/window/panels/signs_panel.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "emulator/view/render/row_packing.h"
#include "emulator/view/render/sign_text.h"
#include "emulator/view/window/widgets/widgets.h"
#include "firmware-core/protocol/dialect.h"
#include "support/printable.h"

namespace signrig {
namespace {

constexpr float kLeastPitchInLines = 3.0F / 16;
constexpr float kLeastLabelInLines = 4;

bool has_speaker(const SignView& sign) {
  return sign.model.device != Device::kBriteBlox &&
         firmware::dialect_of(sign.model.device, sign.model.protocol).has(firmware::kAccessories);
}

void draw_heading(const PanelContext& context) {
  const SignView& sign = context.sign();
  ImGui::AlignTextToFramePadding();
  show_text(printable(sign.name), Ink::kNormal, context.theme.bold);

  if (const std::string firmware = printable(sign.firmware_name); !firmware.empty()) {
    same_line_if_room(text_width(firmware));
    show_text(firmware, Ink::kNormal);
  }
  const std::string model = name_of(sign.model);
  same_line_if_room(text_width(model));
  show_text(model, Ink::kMuted);

  // A tone takes the place of the speeds, so that nothing moves while a tune plays.
  const std::string links = describe_links(sign, context.has_bus());
  const bool sounding = sign.appearance.tone_hertz > 0;
  const std::string state = sounding ? describe_sound(sign.appearance) : links;
  const char* const action = sign.powered ? "Power off" : "Power on";
  const bool can_mute = std::ranges::any_of(context.scene.signs, has_speaker);
  const float spacing = ImGui::GetStyle().ItemSpacing.x;
  const float buttons =
      spacing + button_width(action) + (can_mute ? spacing + button_width("Mute") : 0);
  same_line_if_room(text_width(links) + buttons);
  align_right(text_width(state) + buttons + 1);
  ImGui::AlignTextToFramePadding();
  show_text(state, sounding ? Ink::kGood : sign.powered ? Ink::kMuted : Ink::kWarning);
  if (can_mute) {
    ImGui::SameLine();
    if (choice_button("Mute", context.scene.muted)) context.console.set_muted(!context.scene.muted);
  }
  ImGui::SameLine();
  if (ImGui::Button(action)) context.console.set_power(context.selected, !sign.powered);
}

// In the screen's pixels.
struct Arrangement {
  std::vector<int> pitches;
  std::vector<Size> sizes;
  PackedRows packed;
};

int in_pixels(float length) {
  return static_cast<int>(length * ImGui::GetIO().DisplayFramebufferScale.x);
}

float in_units(int pixels) {
  return static_cast<float>(pixels) / ImGui::GetIO().DisplayFramebufferScale.x;
}

// One pitch for all, except that a long marquee doesn't hold the others back.
Arrangement arrange_signs(const std::vector<SignView>& signs, Size room) {
  const float line = ImGui::GetFontSize();
  const int least = std::max(in_pixels(line * kLeastPitchInLines), 1);
  const Size label = signs.size() > 1 ? Size{in_pixels(line * kLeastLabelInLines),
                                             in_pixels(ImGui::GetTextLineHeightWithSpacing())}
                                      : Size{};
  std::vector<Size> cells;
  cells.reserve(signs.size());
  for (const SignView& sign : signs) cells.push_back(picture_size(sign.appearance, 1));

  for (int pitch = std::clamp(in_pixels(2 * line), least, kLargestPitch);; --pitch) {
    Arrangement result;
    for (const Size size : cells) {
      const int own = std::clamp(room.width / size.width, least, pitch);
      result.pitches.push_back(own);
      result.sizes.push_back(
          {std::max(size.width * own, label.width), size.height * own + label.height});
    }
    result.packed = pack_rows(result.sizes, room.width, {in_pixels(line), in_pixels(line / 2)});
    if (result.packed.size.height <= room.height || pitch == least) return result;
  }
}

// Cut short where the sign ends. A dot before it says that the sign is sounding.
void draw_label(const SignView& sign, bool selected, float width) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const float line = ImGui::GetFontSize();
  ImVec2 at = ImGui::GetCursorScreenPos();
  const ImVec4 clip{at.x, at.y, at.x + width, at.y + line};
  if (sign.appearance.tone_hertz > 0) {
    canvas.AddCircleFilled({at.x + line / 4, at.y + line / 2}, line / 4, packed(Ink::kGood));
    at.x += std::floor(line * 3 / 4);
  }
  const Ink ink = selected ? Ink::kAccent : sign.powered ? Ink::kMuted : Ink::kWarning;
  canvas.AddText(nullptr, 0, at, packed(ink), printable(sign.name).c_str(), nullptr, 0, &clip);
  ImGui::Dummy({width, line});
}

}  // namespace

void SignsPanel::draw(const PanelContext& context, float most_height) {
  const ImGuiStyle& style = ImGui::GetStyle();
  const float bottom = ImGui::GetCursorPosY() + most_height - style.ItemSpacing.y;
  draw_heading(context);

  const ImVec2 room{ImGui::GetContentRegionAvail().x, bottom - ImGui::GetCursorPosY()};
  Size pixels{in_pixels(room.x), in_pixels(room.y)};
  Arrangement signs = arrange_signs(context.scene.signs, pixels);
  if (signs.packed.size.height > pixels.height) {
    pixels.width -= in_pixels(style.ScrollbarSize);
    signs = arrange_signs(context.scene.signs, pixels);
  }
  const int spare = pixels.width - signs.packed.size.width;
  const float height = in_units(signs.packed.size.height) + (spare < 0 ? style.ScrollbarSize : 0);

  if (ImGui::BeginChild("signs", {0, std::min(std::ceil(height), room.y)}, false,
                        ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_HorizontalScrollbar)) {
    for (std::size_t index = 0; index < signs.sizes.size(); ++index) {
      const Point corner = signs.packed.corners[index];
      ImGui::SetCursorPos({in_units(corner.x + std::max(spare, 0) / 2), in_units(corner.y)});
      draw_sign(context, index, signs.pitches[index], in_units(signs.sizes[index].width));
    }
  }
  ImGui::EndChild();
  ImGui::Spacing();
}

void SignsPanel::draw_sign(const PanelContext& context, std::size_t index, int pitch, float width) {
  const SignView& sign = context.scene.signs[index];
  const bool one_of_several = context.scene.signs.size() > 1;
  ImGui::BeginGroup();
  if (one_of_several) draw_label(sign, index == context.selected, width);
  textures_[index].show(sign.appearance, pitch);
  if (one_of_several && index == context.selected) {
    ImGui::GetWindowDrawList()->AddRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                        packed(Ink::kAccent), 0.6F * in_units(pitch));
  }
  ImGui::EndGroup();
  if (ImGui::IsItemClicked()) context.selected = index;
}

}  // namespace signrig
