// State to reply.
#pragma once

#include "firmware-core/base/board.h"
#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace firmware {

// The reply to ?
void report_leds(const State& state, Link link, Board& board);

// The reply to Q
void report_sign(const State& state, Link link, Board& board);

}  // namespace firmware
}  // namespace signrig
