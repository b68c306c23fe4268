// What two targets are compared on.
#pragma once

#include <array>
#include <optional>

#include "emulator/bench/models.h"

namespace signrig::conformance {

struct Terms {
  std::array<Model, 2> models;  // Of one device.
  std::optional<int> boards = {};
  bool may_write_eeprom = false;
  bool has_bus = false;
  bool has_sight = false;
  bool same_fonts = false;

  bool same_protocol() const { return models[0] == models[1]; }
};

}  // namespace signrig::conformance
