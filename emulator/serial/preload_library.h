// The library that makes a pty pass for a USB serial port, for a child's LD_PRELOAD.
#pragma once

#include <filesystem>

namespace signrig {

// A path that LD_PRELOAD can hold, good while this process lives. Throws if it is missing.
std::filesystem::path find_preload_library();

}  // namespace signrig
