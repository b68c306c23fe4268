// What a capture asks of a target, beyond a USB port.
#pragma once

#include <set>

#include "conformance/capture/capture.h"

namespace signrig::conformance {

// The ones that no option can supply come first, so that a skip gives the deepest reason.
enum class Need {
  kSeveralSigns,
  kEepromAccess,
  kSag,
  kPower,
  kSight,
  kWrongSpeed,  // It sends at a speed that the sign must not understand.
  kOurFirmware,
  kBus,
  kEepromWrites
};

std::set<Need> needs_of(const Capture& capture);

// All that the capture sends on a link, joined up.
Bytes bytes_sent(const Capture& capture, Link link);

}  // namespace signrig::conformance
