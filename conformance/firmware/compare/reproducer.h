// Turns an example into a capture that passes on one side and fails on the other.
#pragma once

#include "conformance/firmware/compare/example.h"

namespace signrig::conformance {

struct Reproducer {
  Capture capture;
  // Mostly OLD. Nothing if no check can tell the two apart, and the capture is only the traffic.
  std::optional<std::size_t> passes_on = {};
};

Reproducer reproducer_of(const Example& example, const Sides& sides);

}  // namespace signrig::conformance
