// Which lines of a sketch have run, as gcov counts them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>

#include "support/scratch_folder.h"

namespace signrig {

// For each of the user's files, how often each line that has code was run.
using LineCounts = std::map<int, std::uint64_t>;
using LineCoverage = std::map<std::filesystem::path, LineCounts>;

// A process writes its counts as it ends. While this lasts they come here and not into the cache,
// where other runs would add to them. It sets an environment variable, so make it before threads.
class CoverageCollector {
 public:
  CoverageCollector();

  // Adds what has been written since the last call of either. `program` was built from `sketch`.
  void collect(const std::filesystem::path& program, const std::filesystem::path& sketch);
  void discard();

  const LineCoverage& coverage() const { return coverage_; }

 private:
  std::filesystem::path gcov_;
  ScratchFolder folder_;
  LineCoverage coverage_;
};

}  // namespace signrig
