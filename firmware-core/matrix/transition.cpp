#include "firmware-core/matrix/transition.h"

#include <string.h>

#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {
namespace {

constexpr uint8_t kLastColumn = kColumns - 1;
constexpr uint8_t kLastRow = kRows - 1;

// One plane's share of a step.
using Effect = void (*)(uint8_t step, const uint8_t* goal, uint8_t* shown);

void scroll_from_left(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  memmove(shown + 1, shown, kLastColumn);
  shown[0] = goal[kLastColumn - step];
}

void scroll_from_right(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  memmove(shown, shown + 1, kLastColumn);
  shown[kLastColumn] = goal[step];
}

void scroll_from_bottom(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  for (uint8_t x = 0; x < kColumns; ++x) {
    shown[x] = static_cast<uint8_t>(shown[x] >> 1 | (goal[x] >> step & 1) << kLastRow);
  }
}

void scroll_from_top(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  for (uint8_t x = 0; x < kColumns; ++x) {
    shown[x] = static_cast<uint8_t>(shown[x] << 1 | (goal[x] >> (kLastRow - step) & 1));
  }
}

void wipe_from_left(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  shown[step] = goal[step];
}

void wipe_from_right(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  wipe_from_left(kLastColumn - step, goal, shown);
}

void wipe_from_top(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  const auto row = static_cast<uint8_t>(1 << step);
  for (uint8_t x = 0; x < kColumns; ++x) {
    shown[x] = static_cast<uint8_t>((shown[x] & ~row) | (goal[x] & row));
  }
}

void wipe_from_bottom(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  wipe_from_top(kLastRow - step, goal, shown);
}

void wipe_from_middle_column(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  wipe_from_left(kColumns / 2 + step, goal, shown);
  wipe_from_right(kColumns / 2 + step, goal, shown);
}

void wipe_from_middle_row(uint8_t step, const uint8_t* goal, uint8_t* shown) {
  wipe_from_top(kRows / 2 + step, goal, shown);
  wipe_from_bottom(kRows / 2 + step, goal, shown);
}

struct Movement {
  Transition transition;
  uint8_t steps;
  Effect effect;
};

const Movement kMovements[] SIGNRIG_FLASH = {
    {Transition::kScrollFromLeft, kColumns, scroll_from_left},
    {Transition::kScrollFromRight, kColumns, scroll_from_right},
    {Transition::kScrollFromBottom, kRows, scroll_from_bottom},
    {Transition::kScrollFromTop, kRows, scroll_from_top},
    {Transition::kWipeFromLeft, kColumns, wipe_from_left},
    {Transition::kWipeFromRight, kColumns, wipe_from_right},
    {Transition::kWipeFromBottom, kRows, wipe_from_bottom},
    {Transition::kWipeFromTop, kRows, wipe_from_top},
    {Transition::kWipeFromMiddleColumn, kColumns / 2, wipe_from_middle_column},
    {Transition::kWipeFromMiddleRow, kRows / 2, wipe_from_middle_row},
};

// Has no steps if the transition doesn't move.
Movement movement_of(Transition transition) {
  for (const Movement& entry : kMovements) {
    if (from_flash(entry.transition) == transition) return from_flash(entry);
  }
  return {transition, 0, nullptr};
}

}  // namespace

bool is_transition(uint8_t code) {
  const auto transition = static_cast<Transition>(code);
  return transition == Transition::kNone || transition == Transition::kRandom ||
         movement_of(transition).steps > 0;
}

Transition pick_transition(uint16_t& seed) {
  seed ^= static_cast<uint16_t>(seed << 7);  // xorshift, with the full period of 65,535
  seed ^= static_cast<uint16_t>(seed >> 9);
  seed ^= static_cast<uint16_t>(seed << 8);
  return from_flash(kMovements[seed % (sizeof kMovements / sizeof kMovements[0])].transition);
}

bool step_transition(Transition transition, uint8_t step, const Frame& goal, Frame& shown) {
  const Movement movement = movement_of(transition);
  if (step >= movement.steps) return false;
  for (uint8_t plane = 0; plane < kPlaneCount; ++plane) {
    movement.effect(step, goal.planes[plane], shown.planes[plane]);
  }
  return step + 1 < movement.steps;
}

}  // namespace firmware
}  // namespace signrig
