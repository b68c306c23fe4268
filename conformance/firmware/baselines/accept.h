// Finds all the failures of a run, and adds them to a list of known failures.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "conformance/firmware/baselines/known.h"
#include "conformance/firmware/causes/causes.h"

namespace signrig::conformance {

// As KnownFailures::play, but a capture that fails the run is played again and again, each time on
// past one more failure. The result is that of the first, and its waived failures are all that
// there are.
CaptureResult find_all_failures(const Capture& capture, Target& target, const KnownFailures& known,
                                Level level, bool strict);

// What the file already holds stays as it is.
void accept_failures(const std::filesystem::path& file, const Suite& suite, const RunResult& run,
                     std::span<const Cause> causes,
                     const std::function<std::string(const Cause&)>& reason_for);

}  // namespace signrig::conformance
