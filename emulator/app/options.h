// signemu's command line.
#pragma once

#include <filesystem>
#include <optional>

#include "emulator/live/emulator.h"

namespace signrig {

enum class FrontEnd { kWindowIfPossible, kTerminal, kNone };

struct SignemuOptions {
  EmulatorSetup setup;
  FrontEnd front_end = FrontEnd::kWindowIfPossible;
  std::filesystem::path screenshot;
  bool demo = false;
};

// Returns nothing if it has printed the help or the version. A mistake throws.
std::optional<SignemuOptions> parse_signemu_options(int argc, char** argv);

}  // namespace signrig
