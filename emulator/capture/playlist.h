// A capture without its checks: what it takes to show one.
#pragma once

#include <filesystem>
#include <vector>

#include "emulator/capture/stimulus.h"

namespace signrig {

struct Playlist {
  CaptureHeader header;
  std::vector<Stimulus> steps;
};

// As the capture reads for the first of its models that fits. A choice that none fits is obeyed.
Playlist load_playlist(const std::filesystem::path& file, const ModelChoice& choice);

}  // namespace signrig
