// The status LEDs, dimmed by the PWM of Timers 0, 2, 3 and 4, and the speaker on Timer 1.
#pragma once

#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace firmware {

void start_indicators();

// Call it after every change.
void show_indicators(const State& state);

}  // namespace firmware
}  // namespace signrig
