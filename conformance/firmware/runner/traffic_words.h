#pragma once

#include <vector>

#include "conformance/firmware/runner/results.h"
#include "emulator/capture/capture.h"

namespace signrig::conformance {

// Fills in what each transfer means, splits what was sent into one transfer for each command, and
// marks those that the sign rejected.
void decode_traffic(std::vector<Transfer>& traffic, const Capture& capture);

}  // namespace signrig::conformance
