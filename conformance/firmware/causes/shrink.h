// The one way in which a capture is made shorter.
#pragma once

#include <functional>

#include "conformance/firmware/causes/parts.h"

namespace signrig::conformance {

using StillHolds = std::function<bool(const PartList&)>;

// Tries `kept` without ever shorter runs of its members, from the front, and leaves each run out
// that `holds` can do without. A member that `clings` goes only with the one before it.
void reduce(PartList& kept, const StillHolds& holds,
            const std::function<bool(std::size_t)>& clings = {});

// The same for the parts of a capture. A sign may need the pause after a command, so that clings.
void reduce(const CaptureParts& parts, PartList& kept, const StillHolds& holds);

}  // namespace signrig::conformance
