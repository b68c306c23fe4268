// The only words for a firmware's faults, which signemu and signcheck share.
#pragma once

#include <string>

#include "emulator/bench/firmware_fault.h"

namespace signrig {

// "in show (sign.ino:12), called from loop (sign.ino:40)", or "at PC 0x0123" if that is all.
std::string describe(const CodePlace& place);
// "it is spinning at PC 0x0123 in loop (sign.ino:40), with interrupts off"
std::string describe(const Whereabouts& whereabouts);
// "the firmware hung in loop (sign.ino:40), 1.250 s after power-on: it computes on and on ..."
std::string describe(const FirmwareFault& fault);

// The same without what differs between its occurrences: addresses, callers and the time.
std::string summarise(const CodePlace& place);
std::string summarise(const FirmwareFault& fault);

}  // namespace signrig
