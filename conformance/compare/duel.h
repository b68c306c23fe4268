// One round on two targets: what one does is written as a capture, which the other must pass.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "conformance/compare/comparable.h"
#include "conformance/runner/results.h"
#include "conformance/targets/target.h"

namespace signrig::conformance {

struct Side {
  std::string name;
  Target* target;
  Model model;
};

using Sides = std::array<Side, 2>;

// A capture that has passed on one side and failed on the other.
struct Witness {
  std::size_t passes_on;
  std::string traffic;
  std::vector<std::string> checks;

  std::string text() const;
};

struct DuelResult {
  enum class Kind { kAlike, kDifferent, kUndecided };
  Kind kind = Kind::kUndecided;
  Witness witness = {};
  bool had_picture = false;
};

class Duel {
 public:
  Duel(Sides sides, const Terms& terms) : sides_(std::move(sides)), terms_(terms) {}

  // With the expectations of side `lead`. Undecided if the round may not be sent, or the lead does
  // what a capture can't say, or doesn't do it twice.
  DuelResult play(const Round& round, std::size_t lead) const;

  // Runs it on both. Returns the failure on the other side, if it passes on its own.
  std::optional<CaptureResult> confirm(const std::string& text, std::size_t passes_on,
                                       const std::string& file = "compare") const;

  // Without the checks that it can do without.
  Witness trim_checks(const Witness& witness) const;

  bool both_accept(const std::string& text) const;

 private:
  CaptureResult run_on(std::size_t side, const std::string& text,
                       const std::string& file = "compare") const;

  Sides sides_;
  Terms terms_;
};

}  // namespace signrig::conformance
