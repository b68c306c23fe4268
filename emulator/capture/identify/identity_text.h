// What the user is told of an identity.
#pragma once

#include <string>
#include <vector>

#include "emulator/capture/identify/identity.h"

namespace signrig {

// A line for each of the two replies, whole, and spelt as in a capture.
std::string describe_replies(const Replies& replies);

// Why its model is only assumed; empty if it is certain.
std::string assumption_in(const Identity& identity);

// A paragraph for each way in which the sign is not as its guide describes. The first line of each
// can stand alone.
std::vector<std::string> findings_in(const Identity& identity);

}  // namespace signrig
