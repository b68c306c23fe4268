// Adds the failures of a run to a file of known failures.
#pragma once

#include <filesystem>
#include <span>

#include "conformance/firmware/causes/causes.h"

namespace signrig::conformance {

// What the file already holds stays as it is. Returns how many failures could not be listed,
// because their captures name no rule.
int accept_failures(const std::filesystem::path& file, const Suite& suite, const RunResult& run,
                    std::span<const Cause> causes,
                    const std::function<std::string(const Cause&)>& reason_for);

}  // namespace signrig::conformance
