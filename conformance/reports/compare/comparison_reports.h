// A comparison for the terminal, for other programs and for a browser.
#pragma once

#include <string>

#include "conformance/firmware/compare/comparison.h"
#include "conformance/reports/style.h"

namespace signrig::conformance {

std::string terminal_report(const Comparison& comparison, const Style& style);
std::string junit_report(const Comparison& comparison);
std::string json_report(const Comparison& comparison);
std::string html_report(const Comparison& comparison);

// One change as the terminal shows it. They are numbered from 1.
std::string describe_change(const Comparison& comparison, std::size_t number, const Style& style);

}  // namespace signrig::conformance
