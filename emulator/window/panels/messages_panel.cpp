#include "emulator/window/panels/messages_panel.h"

#include <imgui.h>

#include "emulator/window/widgets.h"

namespace signrig {
namespace {

struct MessageLook {
  const char* label;
  Ink ink;
};

MessageLook look_of(Message::Kind kind) {
  switch (kind) {
    case Message::Kind::kSent: return {"sent", Ink::kAccent};
    case Message::Kind::kReply: return {"reply", Ink::kGood};
    case Message::Kind::kWarning: break;
  }
  return {"warning", Ink::kWarning};
}

}  // namespace

void draw_messages_panel(const PanelContext& context) {
  if (context.scene.messages.empty()) {
    show_text("Commands sent from here, their replies and any warnings will appear here.",
              Ink::kMuted);
  }
  const float indent = text_width("warning") + ImGui::GetStyle().ItemSpacing.x;
  for (const Message& message : context.scene.messages) {
    const MessageLook look = look_of(message.kind);
    show_text(look.label, look.ink);
    ImGui::SameLine(indent);
    if (message.kind == Message::Kind::kWarning) {
      show_text(message.text);
    } else {
      show_bytes(message.text, context.theme);
    }
  }
  // Follows the newest, unless the user has scrolled back.
  if (ImGui::GetScrollY() >= ImGui::GetScrollMaxY()) ImGui::SetScrollHereY(1);
}

}  // namespace signrig
