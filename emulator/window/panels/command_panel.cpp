#include "emulator/window/panels/command_panel.h"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <utility>

#include "emulator/window/typed_command.h"
#include "emulator/window/widgets.h"
#include "support/error.h"
#include "support/printable.h"

namespace signrig {
namespace {

constexpr std::size_t kLinesRemembered = 100;

const char* help_for(Link link) {
  return link == Link::kUsb ? "Type a command as text or in byte notation. The final EOT is added."
                            : "Start with the header: 9 and the sign's address. Nothing is added.";
}

const char* hint_for(Link link) {
  return link == Link::kUsb ? R"(T...Hello   or   "SR" EOT)" : R"(92 "SG")";
}

}  // namespace

void CommandPanel::draw(const PanelContext& context) {
  if (context.has_bus()) draw_link_choice();
  bool entered = draw_box(context.theme);
  ImGui::SameLine();
  entered |= ImGui::Button("Send");
  if (entered) {
    if (send(context, line_, link_)) line_.clear();
    wants_focus_ = true;
  }

  if (error_.empty()) {
    show_text(help_for(link_), Ink::kMuted);
  } else {
    show_text(error_, Ink::kError);
  }
}

void CommandPanel::send_example(const PanelContext& context, std::string_view line) {
  send(context, line, Link::kUsb);
  wants_focus_ = true;
}

void CommandPanel::draw_link_choice() {
  for (const auto& [label, link] : {std::pair{"USB", Link::kUsb}, {"Bus", Link::kBus}}) {
    if (choice_button(label, link == link_)) {
      link_ = link;
      error_.clear();
      wants_focus_ = true;
    }
    ImGui::SameLine(0, link == Link::kUsb ? ImGui::GetFontSize() / 8 : -1);
  }
}

// True when Enter was pressed.
bool CommandPanel::draw_box(const Theme& theme) {
  const auto on_arrow_key = [](ImGuiInputTextCallbackData* box) {
    static_cast<CommandPanel*>(box->UserData)->recall(*box);
    return 0;
  };
  if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-button_width("Send") - ImGui::GetStyle().ItemSpacing.x);
  ImGui::PushFont(theme.mono);
  ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 1);
  const bool entered = ImGui::InputTextWithHint(
      "##command", hint_for(link_), &line_,
      ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CallbackHistory, on_arrow_key,
      this);
  ImGui::PopStyleVar();
  ImGui::PopFont();
  if (ImGui::IsItemEdited()) error_.clear();
  return entered;
}

bool CommandPanel::send(const PanelContext& context, std::string_view line, Link link) {
  Bytes bytes;
  try {
    bytes = parse_typed_command(line, link);
  } catch (const Error& error) {
    error_ = "Not sent: " + printable(error.what());
    return false;
  }
  error_.clear();
  if (bytes.empty()) return true;
  context.console.send(link == Link::kUsb ? Connector::usb(context.selected) : Connector::bus(),
                       std::move(bytes));

  std::erase(history_, line);
  history_.emplace_back(line);
  if (history_.size() > kLinesRemembered) history_.erase(history_.begin());
  recalled_ = history_.size();
  return true;
}

void CommandPanel::recall(ImGuiInputTextCallbackData& box) {
  const bool back = box.EventKey == ImGuiKey_UpArrow;
  if (recalled_ == (back ? 0 : history_.size())) return;
  recalled_ = back ? recalled_ - 1 : recalled_ + 1;
  box.DeleteChars(0, box.BufTextLen);
  if (recalled_ < history_.size()) box.InsertChars(0, history_[recalled_].c_str());
}

}  // namespace signrig
