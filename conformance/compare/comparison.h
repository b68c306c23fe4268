// Sends two targets the same traffic, and shrinks the first difference.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "conformance/compare/duel.h"

namespace signrig::conformance {

struct CompareOptions {
  std::uint64_t seed = 1;
  std::size_t count = 1000;  // Of commands.
  std::optional<int> boards;
  bool may_write_eeprom = false;
  bool same_fonts = false;                  // Otherwise a sample of text decides.
  std::string file = "difference.capture";  // What the capture will be called.
  std::function<void(std::string_view)> on_progress = [](std::string_view) {};
};

struct Finding {
  std::size_t passes_on;
  std::string capture;
  CaptureResult failure;  // On the other side.
  std::size_t commands;
};

struct Comparison {
  Terms terms;
  std::size_t commands = 0;  // In the rounds that were decided.
  std::size_t rounds = 0;
  std::size_t rounds_with_picture = 0;
  std::size_t undecided_rounds = 0;
  std::optional<Finding> finding = {};
};

// The caller finishes the targets.
Comparison compare_targets(const Sides& sides, const CompareOptions& options);

}  // namespace signrig::conformance
