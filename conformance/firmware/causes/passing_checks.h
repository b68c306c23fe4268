// The checks that passed, as evidence against a supposed cause.
#pragma once

#include <vector>

#include "conformance/firmware/causes/grouping.h"
#include "conformance/firmware/causes/parts.h"
#include "conformance/firmware/runner/results.h"

namespace signrig::conformance {

// Checks that follow each other count as one. There are none unless all went well in the capture.
// The result must outlive them.
std::vector<Circumstances> passing_checks(const CaptureParts& parts, const CaptureResult& result);

}  // namespace signrig::conformance
