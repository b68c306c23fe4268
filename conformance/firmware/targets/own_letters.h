// Captures name LEDs by the guide's letters, and the guides let a builder choose others.
#pragma once

#include "emulator/capture/capture.h"
#include "emulator/capture/identify/identity.h"

namespace signrig::conformance {

// The capture with that sign's letter wherever a command names an LED, and with the letters in the
// specs of its signs. What it expects stays as it is; decode_reply reads the replies back.
Capture in_own_letters(Capture capture, const Identity& identity);

}  // namespace signrig::conformance
