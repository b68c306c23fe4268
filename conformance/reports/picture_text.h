// Pictures in letters, for the terminal and for JUnit. No lit or wrong pixel is left out.
#pragma once

#include <string>

#include "conformance/firmware/replies/mismatch.h"
#include "conformance/reports/style.h"

namespace signrig::conformance {

// Expected, actual and their differences, side by side.
std::string draw_pictures(const PictureDifference& pictures, const Style& style,
                          std::string_view left = "expected", std::string_view right = "actual");

std::string draw_picture(const Picture& picture, const Style& style);

}  // namespace signrig::conformance
