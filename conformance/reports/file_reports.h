// A run as a file, for other programs or for a browser.
#pragma once

#include <string>

#include "conformance/firmware/baselines/review.h"

namespace signrig::conformance {

std::string junit_report(const RunResult& run, const Review& review);
// `recording` is JSON already, or empty.
std::string json_report(const RunResult& run, const Review& review,
                        std::string_view recording = {});
std::string html_report(const RunResult& run, const Review& review);

}  // namespace signrig::conformance
