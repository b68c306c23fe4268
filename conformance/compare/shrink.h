// Delta debugging: the least of a round that still has some property.
#pragma once

#include <functional>

#include "conformance/compare/traffic/traffic.h"

namespace signrig::conformance {

// `holds` is true of `round`. It is true of the result, and of nothing that is one message, or one
// to four neighbouring bytes, less. No message is left empty.
Round shrink_round(Round round, const std::function<bool(const Round&)>& holds);

}  // namespace signrig::conformance
