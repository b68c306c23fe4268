#pragma once

#include <filesystem>
#include <span>

#include "emulator/bench/appearance.h"
#include "emulator/render/image.h"

namespace signrig {

// The signs in reading order, on an opaque background. A rig's picture has at most 4,096 pixels a
// side.
Image screenshot(std::span<const Appearance> signs);

// Writes that as a PNG file, or throws.
void save_screenshot(std::span<const Appearance> signs, const std::filesystem::path& path);

}  // namespace signrig
