// Draining a pty returns at once, so a correct sender may change its speed before the emulator has
// read the very command that announced the change. Finding that command tells the two apart.
#pragma once

#include <cstddef>

#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig {

// No command that changes a speed is longer.
constexpr std::size_t kLongestSpeedChange = 5;

// How many of the bytes come up to the end of the last command that moves the USB port to `speed`.
// 0 if none does.
std::size_t end_of_speed_change(Model model, ByteView bytes, Baud speed);

}  // namespace signrig
