// The folder of --state: each sign's EEPROM, kept across runs.
#pragma once

#include <filesystem>
#include <optional>

#include "emulator/bench/sign_spec.h"
#include "support/unique_fd.h"

namespace signrig {

class StateFolder {
 public:
  // Makes the folder if need be. Throws if it can't be written, or another emulator has it.
  explicit StateFolder(std::filesystem::path path);

  struct Loaded {
    Bytes eeprom;  // Empty if there is none to be had.
    // A file that was no saved EEPROM has been moved here, out of harm's way.
    std::optional<std::filesystem::path> set_aside;
  };

  Loaded load(const SignSpec& sign) const;
  // After a crash at any instant, the file is the old one or the new one.
  void save(const SignSpec& sign, ByteView eeprom) const;

 private:
  std::filesystem::path file_of(const SignSpec& sign) const;

  std::filesystem::path path_;
  UniqueFd lock_;
};

}  // namespace signrig
