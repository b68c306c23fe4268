// A one-colour readerboard gives the same replies under draft2 and draft3, but only draft3 lights a
// pixel of an image's second plane.
#pragma once

#include <optional>

#include "emulator/bench/models.h"
#include "emulator/capture/identify/conversation.h"

namespace signrig {

// Draws in one column, and puts it and the cursor back. Nothing if that can't be done or doesn't
// tell: a picture that moves is left alone, since drawing would stop it.
std::optional<Protocol> try_second_plane(Conversation& sign);

}  // namespace signrig
