// Which lines of a sketch a run has reached.
#pragma once

#include <filesystem>
#include <string>

#include "emulator/devices/sketch/coverage/coverage.h"

namespace signrig::conformance {

// "812 of the sketch's 1004 lines (80%)". Files outside its folder are its libraries'.
std::string coverage_summary(const LineCoverage& coverage, const std::filesystem::path& sketch);

// The tracefile format of lcov's geninfo(1).
std::string coverage_as_lcov(const LineCoverage& coverage);
// One page that needs no other file.
std::string coverage_as_html(const LineCoverage& coverage, const std::filesystem::path& sketch);

}  // namespace signrig::conformance
