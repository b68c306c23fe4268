#pragma once

#include <string>

#include "conformance/firmware/replies/mismatch.h"

namespace signrig::conformance {

// Both pictures as round LEDs, side by side, with a ring around each pixel that differs.
std::string pictures_as_html(const PictureDifference& pictures, std::string_view left = "Expected",
                             std::string_view right = "Actual");

std::string picture_as_html(const Picture& picture, std::string_view caption);

}  // namespace signrig::conformance
