// Which lines of a sketch's source each basic block of its program was made from.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <vector>

namespace signrig::sketch {

class BlockLines {
 public:
  explicit BlockLines(const std::filesystem::path& program);

  enum class Reach { kNoCode, kUnreached, kReached };
  // Whether any of the line's code is in these blocks, which are sorted. `file` is canonical.
  Reach reach_of(const std::filesystem::path& file, int line,
                 std::span<const std::uint32_t> blocks_run) const;

 private:
  std::map<std::filesystem::path, std::multimap<int, std::uint32_t>> blocks_;
};

}  // namespace signrig::sketch
