#pragma once

#include "emulator/live/debug/traffic_log.h"
#include "emulator/narration/narrator.h"

namespace signrig {

// What a passage is worth. It is quick, and makes no words.
TrafficRow::Verdict verdict_on(const narration::Passage& passage,
                               const narration::Narrator& teller);

// Its meaning and, where that isn't plain, what the sign does about it.
std::string explain_passage(const narration::Passage& passage, const narration::Narrator& teller);

std::string explain_reply(ByteView reply, Model model);

}  // namespace signrig
