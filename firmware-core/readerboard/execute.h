// Command to state.
#pragma once

#include "firmware-core/base/board.h"
#include "firmware-core/protocol/command.h"
#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace firmware {

// Carries out any command but a query.
void execute(const Command& command, State& state, Board& board);

// Carries out only what bears on later commands: the pen and the links' settings.
void keep_track(const Command& command, State& state, Board& board);

// Sets both ports as the settings say.
void open_ports(const LinkSettings& links, Board& board);

}  // namespace firmware
}  // namespace signrig
