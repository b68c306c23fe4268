// Plays a round to its end, whatever the sign does, and notes all that can be seen.
#pragma once

#include "conformance/firmware/compare/rounds/round.h"
#include "conformance/firmware/compare/traces/trace.h"
#include "conformance/firmware/targets/target.h"

namespace signrig::conformance {

// How the sender's timing departs from the round's own.
struct Tempo {
  Time delay{};        // Before the round.
  Time hesitation{};   // Before each stage and each query.
  double stretch = 0;  // The share by which pauses are longer, and also bytes if it is positive.
  // On a line where bytes take no time, the sender waits as long as they would take.
  bool waits_for_bytes = false;
};

Trace play(const Round& round, Target& target, const Tempo& tempo = {});

}  // namespace signrig::conformance
