#pragma once

#include <cstddef>
#include <optional>

#include "emulator/bench/serial_problem.h"

namespace signrig::conformance {

// Something abnormal that only a simulation can see.
struct Remark {
  SerialProblem problem;
  std::optional<std::size_t> sign = {};  // If the capture has several.
};

}  // namespace signrig::conformance
