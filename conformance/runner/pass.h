// One pass through a capture's steps, up to the first that doesn't hold.
#pragma once

#include <optional>

#include "conformance/runner/examiner.h"
#include "conformance/runner/results.h"

namespace signrig::conformance {

// What a replay does differently.
struct Focus {
  // Observations before this step have passed. They are left out, so that they delay nothing.
  std::size_t step = 0;
  // Moves the wait that leads up to that step.
  Time shift{};
};

struct PassOutcome {
  enum class Kind {
    kPassed,
    kFailed,
    kDoubtful,  // It failed, but might hold a little earlier or later.
    kLate,      // The moment was missed, so there is no verdict.
  };
  Kind kind = Kind::kPassed;
  Failure failure;
  std::size_t step = 0;  // Where a replay takes up the checking.
  bool ignored_glyphs = false;
};

// The target has begun the capture. Memories last from one pass to the next.
PassOutcome play_pass(const Capture& capture, Target& target, Focus focus, Memories& memories);

}  // namespace signrig::conformance
