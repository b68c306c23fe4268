// A failure in words, for the terminal and for JUnit.
#pragma once

#include <string>

#include "conformance/firmware/runner/results.h"
#include "conformance/reports/style.h"

namespace signrig::conformance {

// One line: the first thing that is wrong.
std::string failure_headline(const Failure& failure);

// Expected and actual, with pictures side by side.
std::string describe_mismatch(const Mismatch& mismatch, const Style& style);

// "bus.single (required by fw2 2.2.1): A sign obeys ..."
std::string describe_rule(const std::string& name, const CaptureResult& result,
                          const Catalogue& catalogue);

// For a failure that has frames: which one its picture is, and which one the other is.
std::string describe_frames(const Failure& failure);
std::string describe_other_frame(const Frames& frames);

enum class Detail { kBrief, kFull };

// For a result that has a failure.
std::string describe_failure(const CaptureResult& result, const Style& style,
                             const Catalogue& catalogue = {}, Detail detail = Detail::kFull);

}  // namespace signrig::conformance
