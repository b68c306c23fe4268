// The words for what only a simulation can see.
#pragma once

#include <string>

#include "conformance/firmware/targets/remark.h"

namespace signrig::conformance {

// "22 bytes were written to the bus while DE was low; DE fell in reply (sign.ino:40), called ..."
std::string describe_remark(const Remark& remark);
// The same without the callers.
std::string summarise_remark(const Remark& remark);

}  // namespace signrig::conformance
