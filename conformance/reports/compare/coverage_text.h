// What a comparison covers, and what it could not check.
#pragma once

#include <string>
#include <vector>

#include "conformance/firmware/compare/comparison.h"

namespace signrig::conformance {

// These give sentences that have not been made printable yet.
std::string describe_played(const Comparison& comparison);
std::vector<std::string> limits_of(const Comparison& comparison);
// Which changed lines never ran. The first is a summary, and there are none without sources.
std::vector<std::string> describe_reach(const Comparison& comparison);
std::string describe_accepted(const AcceptedChange& entry);
// "2 differences between old and new in 1000 commands (seed 1)."
std::string describe_outcome(const Comparison& comparison);

}  // namespace signrig::conformance
