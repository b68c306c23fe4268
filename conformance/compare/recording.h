// Plays a round on a target, and notes what came of it.
#pragma once

#include <optional>
#include <vector>

#include "conformance/compare/terms.h"
#include "conformance/compare/traffic/traffic.h"
#include "conformance/targets/target.h"

namespace signrig::conformance {

// What a sign is like at one instant.
struct Snapshot {
  Observation reported;
  Observation seen;  // Empty without sight.
};

struct Recording {
  std::vector<Bytes> replies;  // One for each message.
  Snapshot end;
};

// Begins afresh and sends the round. `byte_time` slows it down. Returns the reply to each message.
std::vector<Bytes> play_round(const Round& round, const Terms& terms, Target& target, Model model,
                              Time byte_time = {});

// Nothing if a reply is missing, malformed or not asked for.
std::optional<Observation> ask_everything(Target& target, Model model);

// Nothing if the sign does what no capture can expect.
std::optional<Recording> record_round(const Round& round, const Terms& terms, Target& target,
                                      Model model);

}  // namespace signrig::conformance
