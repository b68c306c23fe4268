#pragma once

#include "emulator/window/panels/panel_context.h"

namespace signrig {

// What was sent from the window, the replies, and the emulator's warnings.
void draw_messages_panel(const PanelContext& context);

}  // namespace signrig
