// Lights the chip's 5 x 7 LEDs, a column each millisecond, from Timer 2, which also keeps the time.
#pragma once

#include "firmware-core/base/time.h"
#include "firmware-core/briteblox/patterns.h"

namespace signrig {
namespace firmware {

// The tile must last: each column is read as it is due.
void start_panel(const Tile& tile);

Millis milliseconds();

}  // namespace firmware
}  // namespace signrig
