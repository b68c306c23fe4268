#pragma once

#include <span>

#include "conformance/capture/capture.h"
#include "emulator/capture/arguments.h"

namespace signrig::conformance {

step::CheckPicture parse_picture(Arguments& arguments, std::span<const Word> rows,
                                 const SignSpec& sign);

}  // namespace signrig::conformance
