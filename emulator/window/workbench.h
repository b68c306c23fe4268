#pragma once

#include <cstddef>

#include "emulator/live/console.h"
#include "emulator/window/panels/command_panel.h"
#include "emulator/window/panels/signs_panel.h"
#include "emulator/window/theme.h"

namespace signrig {

// Arranges the panels in the window.
class Workbench {
 public:
  explicit Workbench(Console& console) : console_(console) {}

  void draw(const Scene& scene, const Theme& theme);

 private:
  void draw_panels(const PanelContext& context);

  Console& console_;
  std::size_t selected_sign_ = 0;
  SignsPanel signs_;
  CommandPanel command_;

  // As measured in the last frame, since text wraps.
  float ports_height_ = 1;
  float command_height_ = 1;
};

}  // namespace signrig
