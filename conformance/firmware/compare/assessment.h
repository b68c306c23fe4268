// Whether a change is for the better or for the worse. Only what a guide requires counts.
#pragma once

#include <set>

#include "conformance/firmware/compare/example.h"
#include "conformance/firmware/suite/suite.h"

namespace signrig::conformance {

struct Assessment {
  enum class Kind { kWorse, kBetter, kDifferent };

  Kind kind = Kind::kDifferent;
  // The capture whose verdict says so, and its rules. There is none if a breakdown does.
  std::string capture = {};
  std::vector<std::string> rules = {};
};

// Runs the captures with these names, in which the change was seen, on the sign before and after
// it.
Assessment assess(const Example& example, const Sides& sides, const Suite& suite,
                  const std::set<std::string>& names, int jobs);

}  // namespace signrig::conformance
