// Why a sketch has stopped.
#pragma once

#include <string_view>

#include "emulator/devices/sketch/runtime/messages.h"
#include "emulator/devices/sketch/source_lines.h"

namespace signrig::sketch {

CodePlace locate_fault(const SourceLines& lines, const Stack& stack);

// `log` is the text that came with the answer.
FirmwareFault fault_of_ending(const SourceLines& lines, const Answer& answer, std::string_view log);
// For a process that ended without an answer. `status` is waitpid's.
FirmwareFault fault_of_silent_ending(int status, Nanoseconds time);

}  // namespace signrig::sketch
