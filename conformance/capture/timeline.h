#pragma once

#include <span>

#include "conformance/capture/capture.h"

namespace signrig::conformance {

// Tells commands from the steps that only observe, and refuses a `during` that has already begun.
void settle_timeline(std::span<Step> steps);

}  // namespace signrig::conformance
