#pragma once

#include <filesystem>
#include <string>

#include "support/files.h"

namespace signrig {

// An empty folder that lasts as long as the object.
class ScratchFolder {
 public:
  ScratchFolder() : path_(make_temporary_folder()) {}
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace signrig
