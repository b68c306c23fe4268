// A failure in words, for the terminal and for JUnit.
#pragma once

#include <string>

#include "conformance/reports/style.h"
#include "conformance/runner/results.h"

namespace signrig::conformance {

// One line: the first thing that is wrong.
std::string failure_headline(const Failure& failure);

// Expected and actual, with pictures side by side.
std::string describe_mismatch(const Mismatch& mismatch, const Style& style);

// For a result that has a failure.
std::string describe_failure(const CaptureResult& result, const Style& style);

}  // namespace signrig::conformance
