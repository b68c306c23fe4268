// The ways in which one picture gives way to the next.
#pragma once

#include <stdint.h>

#include "firmware-core/matrix/frame.h"

namespace signrig {
namespace firmware {

// Each has the value of its code on the wire.
enum class Transition : uint8_t {
  kNone = '.',
  kScrollFromLeft = '>',
  kScrollFromRight = '<',
  kScrollFromBottom = '^',
  kScrollFromTop = 'v',
  kWipeFromLeft = 'L',
  kWipeFromRight = 'R',
  kWipeFromBottom = 'U',
  kWipeFromTop = 'D',
  kWipeFromMiddleColumn = '|',
  kWipeFromMiddleRow = '-',
  kRandom = '?',
};

bool is_transition(uint8_t code);

// One of the ten that move. `seed` is never 0, and is advanced.
Transition pick_transition(uint16_t& seed);

// Makes step `step`, counted from 0, of turning `shown` into `goal`. Returns whether more follow.
bool step_transition(Transition transition, uint8_t step, const Frame& goal, Frame& shown);

}  // namespace firmware
}  // namespace signrig
