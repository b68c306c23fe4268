// What is known of a sign's hardware from its version. The facts are in releases/hardware.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "emulator/bench/models.h"

namespace signrig::conformance {

struct Hardware {
  std::string name;
  bool has_bus = true;
};

std::filesystem::path shipped_hardware();

// The first entry of the file that fits. A mistake in the file throws.
std::optional<Hardware> find_hardware(const std::filesystem::path& file, Device device,
                                      const std::string& version);

}  // namespace signrig::conformance
