// Makes a port appear in a child's list of USB serial ports, as an Arduino Mega. A temporary folder
// holds what the system would say of one: the preload library shows its dev/ and sys/ to pyserial,
// and node's serialport runs its bin/udevadm.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "support/scratch_folder.h"

namespace signrig {

class PortListing {
 public:
  explicit PortListing(const std::filesystem::path& port);

  // For the child's environment. None if the folder couldn't be made.
  const std::map<std::string, std::string>& variables() const { return variables_; }

 private:
  std::optional<ScratchFolder> root_;
  std::map<std::string, std::string> variables_;
};

}  // namespace signrig
