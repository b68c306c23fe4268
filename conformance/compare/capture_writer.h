// A round, and what a target made of it, as the text of a capture.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "conformance/compare/comparable.h"
#include "conformance/compare/recording.h"

namespace signrig::conformance {

// The header and the traffic. `replies` are expected after their messages.
std::string write_capture(const Round& round, const Terms& terms,
                          std::span<const Bytes> replies = {});

// A statement for each comparable thing, to follow the traffic.
std::vector<std::string> write_checks(const Snapshot& snapshot, const Comparable& comparable,
                                      const Terms& terms);

Capture read_capture(const std::string& text, Model model, const std::string& name = "compare");

}  // namespace signrig::conformance
