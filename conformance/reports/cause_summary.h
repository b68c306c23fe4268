#pragma once

#include <string>

#include "conformance/firmware/causes/causes.h"

namespace signrig::conformance {

// "After an image ('I') and then a command that starts at the cursor, the sign is wrong about ..."
std::string summarise_cause(const Cause& cause);

}  // namespace signrig::conformance
