#pragma once

#include <cstdint>

#include "support/bytes.h"

namespace signrig {

// Runs a program in simavr with simavr's own peripherals and nothing on its pins.
void run_in_bare_simavr(const char* chip, Bytes flash, std::uint64_t cycles);

}  // namespace signrig
