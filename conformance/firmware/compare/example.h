// The shortest round that shows a change.
#pragma once

#include "conformance/firmware/causes/features.h"
#include "conformance/firmware/compare/pair.h"

namespace signrig::conformance {

struct Example {
  Round round;
  Traces traces;
  std::vector<Divergence> divergences;  // Confirmed, and never none. The first tells the most.
  bool is_fully_shrunk = false;
};

// Leaves out commands, and then bytes, for as long as the two sides differ in the same part of the
// sign. With `keeps_values` they must differ by the very same values, lest the example slide into
// another change. A round can't be shortened for a recording, except at its end.
Example shrunk(const Pair& pair, Example example, bool keeps_values);

// The features of each command that can have had a part in it.
std::vector<Features> commands_behind(const Round& round, const Topic& topic);
// Those that say what a command does, and not how.
Features actions_among(Features features);

}  // namespace signrig::conformance
