// Signs, emulated or physical, and how they are wired: what a rig file or the options describe.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "emulator/bench/sign_spec.h"
#include "emulator/capture/model_set.h"

namespace signrig {

constexpr std::size_t kMostSigns = 63;

struct SerialPort {
  std::filesystem::path path;
  Baud speed = 9600;
};

struct RigSign {
  SignSpec spec;
  std::filesystem::path usb_link;  // Of an emulated sign. Empty: the emulator picks one.
  bool physical = false;
  std::optional<SerialPort> port;          // A physical sign without one hangs on the physical bus.
  bool via_usb = false;                    // The gateway uses USB, though the sign has an address.
  std::vector<std::string> findings = {};  // On its firmware, for the user.
};

// Gives the sign this firmware, and asks that for its model, unless `choice` names it.
void install_firmware(RigSign& sign, const std::shared_ptr<const Firmware>& firmware,
                      ModelChoice choice);

struct Rig {
  std::vector<RigSign> signs;
  std::filesystem::path bus_link;
  std::optional<SerialPort> bus_port;  // A physical RS-485 adapter.
  std::filesystem::path state_folder;
};

// Relative paths in the file count from its folder. A mistake throws, with its line and column.
Rig load_rig(const std::filesystem::path& file);

}  // namespace signrig
