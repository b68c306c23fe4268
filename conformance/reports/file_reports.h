// A run for other programs to read.
#pragma once

#include <string>

#include "conformance/runner/results.h"

namespace signrig::conformance {

std::string junit_report(const RunResult& run);
std::string json_report(const RunResult& run);

}  // namespace signrig::conformance
