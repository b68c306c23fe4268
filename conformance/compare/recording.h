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

struct Pace {
  Time byte_time{};  // Added for each byte.
  Time haste{};      // Taken off each pause.
};

// Begins afresh and sends the round. Returns the reply to each message.
std::vector<Bytes> play_round(const Round& round, const Terms& terms, Target& target, Model model,
                              Pace pace = {});

// Nothing if a reply is missing, malformed or not asked for.
std::optional<Observation> ask_everything(Target& target, Model model);

// Nothing if the sign does what no capture can expect.
std::optional<Recording> record_round(const Round& round, const Terms& terms, Target& target,
                                      Model model);

}  // namespace signrig::conformance
