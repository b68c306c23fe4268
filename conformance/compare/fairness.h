// Which traffic may be sent to both targets, and how it is paced.
#pragma once

#include "conformance/capture/capture.h"
#include "conformance/compare/terms.h"
#include "conformance/compare/traffic/traffic.h"

namespace signrig::conformance {

// False if it could write an EEPROM without leave, change a speed, or reach a chip that is deaf.
// Nothing is sent that has not passed this, be it generated or shrunk.
bool is_fair(const Round& round, const Terms& terms);

// Without the messages that would make it unfair.
Round fair_part(const Round& round, const Terms& terms);

// How long to wait after this message. The last one is followed by the checks.
Duration pause_after(const Round& round, std::size_t index, const Terms& terms);

// With its last USB command ended, so that the checks' queries are heard.
Round terminated(Round round, const Terms& terms);

bool may_change_settings(const Round& round);
bool may_draw_text(const Round& round);
bool may_pick_at_random(const Round& round);

}  // namespace signrig::conformance
