// Replies to `?` and Q, as named fields.
#pragma once

#include <optional>
#include <string>

#include "conformance/replies/fields.h"
#include "conformance/replies/observation.h"
#include "support/bytes.h"

namespace signrig::conformance {

struct Decoded {
  Observation observation;
  std::string fault;  // Where and why the reply is malformed; empty if it isn't.
};

// The query that these bytes seem to answer.
std::optional<Source> query_answered(ByteView reply);

// The command that asks, terminator included.
ByteView query_command(Source query);

// `reply` includes its newline.
Decoded decode_reply(ByteView reply, Source query, Model model);

}  // namespace signrig::conformance
