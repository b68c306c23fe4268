// The lines of a capture that come before its steps.
#pragma once

#include <array>
#include <string_view>

#include "conformance/capture/capture.h"
#include "emulator/capture/script.h"

namespace signrig::conformance {

constexpr auto kHeaderKeywords = std::to_array<std::string_view>(
    {"title", "rule", "device", "protocol", "address", "needs", "sign", "boards"});

void parse_header_line(const Statement& statement, Capture& capture);

}  // namespace signrig::conformance
