#pragma once

#include <cstddef>
#include <map>

#include "emulator/window/panels/panel_context.h"
#include "emulator/window/sign_texture.h"

namespace signrig {

// Every sign under its name, model and speeds. A click on a sign selects it.
class SignsPanel {
 public:
  void draw(const PanelContext& context, float most_height);

 private:
  void draw_sign(const PanelContext& context, std::size_t index, float most_height);

  std::map<std::size_t, SignTexture> textures_;
};

}  // namespace signrig
