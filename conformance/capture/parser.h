#pragma once

#include "conformance/capture/capture.h"
#include "emulator/capture/script.h"

namespace signrig::conformance {

// Throws an Error, with file, line and column, at the first mistake.
Capture parse_capture(const Script& script, Model model);

}  // namespace signrig::conformance
