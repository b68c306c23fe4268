#pragma once

#include <string>

#include "emulator/capture/capture.h"

namespace signrig {

// The text that reads back as this capture, for its one model or also for another protocol.
std::string capture_text(const Capture& capture, std::optional<Protocol> other_protocol = {});

// The same in parts, for a capture that is written as it grows. Each is whole lines.

std::string format_text();
std::string comment_text(std::string_view comment);
// With `other_protocol`, the capture holds for that one too.
std::string header_text(const CaptureHeader& header, std::optional<Protocol> other_protocol = {});
// The header is for the names of its signs, which only `use` needs.
std::string step_text(const Action& action, const CaptureHeader& header = {});
std::string query_text(Asking asking);
// `value` is spelled as a capture spells it.
std::string check_text(std::string_view field, std::string_view value);

}  // namespace signrig
