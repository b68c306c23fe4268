// Reads a sign's settings loosely, so that they can be put back though its reply is malformed.
#pragma once

#include <optional>
#include <string_view>

#include "conformance/firmware/replies/settings.h"

namespace signrig::conformance {

// Of a reply to Q.
std::optional<Settings> settings_in(std::string_view reply, const Dialect& dialect);

}  // namespace signrig::conformance
