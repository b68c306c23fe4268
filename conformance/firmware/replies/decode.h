// Replies to `?` and Q, as named fields.
#pragma once

#include <optional>

#include "conformance/firmware/replies/malformation.h"
#include "emulator/capture/dialect.h"
#include "emulator/capture/fields.h"
#include "emulator/capture/observation.h"
#include "support/bytes.h"

namespace signrig::conformance {

struct Decoded {
  Observation observation;
  std::optional<Malformation> fault;
};

// The query that these bytes seem to answer.
std::optional<Source> query_answered(ByteView reply);

char query_letter(Source query);

// `reply` includes its newline, but no bus header. If the sign has letters of its own for its
// LEDs, the fields give the guide's in their place.
Decoded decode_reply(ByteView reply, Source query, Model model, std::string_view own_letters = {});

}  // namespace signrig::conformance
