#pragma once

#include <memory>

#include "emulator/bench/sign_spec.h"
#include "emulator/bench/unit.h"

namespace signrig {

// The unit is not powered yet. Throws if the spec asks for what its model can't do.
std::unique_ptr<Unit> make_unit(const SignSpec& spec);

}  // namespace signrig
