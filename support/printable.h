#pragma once

#include <string>
#include <string_view>

namespace signrig {

// Text from a file or a device, made safe to show: valid UTF-8 on one line, with control
// characters, direction overrides and stray bytes spelled as \xHH.
std::string printable(std::string_view text);

// The same for a message of ours that quotes such text, and may have several lines.
std::string printable_lines(std::string_view text);

}  // namespace signrig
