// Which generated traffic is safe to send to a real sign.
#pragma once

#include "emulator/capture/capture.h"

namespace signrig::conformance {

// Even a faulty sign won't take these bytes for an order to change its speed, nor without leave for
// one to write its EEPROM. They are all that is sent on one link.
bool is_safe_stream(ByteView bytes, Model model, bool may_write_eeprom);

// How long a marquee is deaf, with a margin, after the last `count` of these bytes.
Duration deaf_time_after(ByteView bytes, std::size_t count);

}  // namespace signrig::conformance
