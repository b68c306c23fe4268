// Draining a pty returns at once, so a correct sender may change its speed before the emulator has
// read the very command that announced the change. Finding that command tells the two apart.
#pragma once

#include <cstddef>
#include <optional>

#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig {

// No command that changes a speed is longer.
constexpr std::size_t kLongestSpeedChange = 10;

struct SpeedChange {
  std::size_t end;  // How many bytes come up to the end of the command.
  Baud speed;
};

// The last command in these bytes that sets the speed of the USB port.
std::optional<SpeedChange> last_speed_change(Model model, ByteView bytes);

}  // namespace signrig
