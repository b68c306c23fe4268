// Turns addresses in a sketch's program into the user's functions, files and lines.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "emulator/bench/firmware_fault.h"

struct Dwarf;

namespace signrig::sketch {

// Threads may share it.
class SourceLines {
 public:
  explicit SourceLines(const std::filesystem::path& program);

  // The addresses go from the innermost call outwards. The Arduino core's own calls are left out.
  CodePlace locate(std::span<const std::uint32_t> addresses, std::size_t most_calls) const;

 private:
  std::vector<CodePlace::Call> calls_at(std::uint32_t address) const;

  std::shared_ptr<Dwarf> dwarf_;
  mutable std::mutex mutex_;
  mutable std::map<std::uint32_t, std::vector<CodePlace::Call>> known_;
};

}  // namespace signrig::sketch
