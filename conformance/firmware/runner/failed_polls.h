// Chooses what to report when a check after a `within` never holds.
#pragma once

#include <vector>

#include "conformance/firmware/runner/results.h"

namespace signrig::conformance {

class FailedPolls {
 public:
  void add(Failure failure);

  // The last, unless a picture came as near in passing. A check that waits for one step of a
  // transition must not be blamed on the picture that the transition ends with.
  Failure most_telling() const;

 private:
  // The latest failure of each frame while the check fails by its picture; or else just the last.
  std::vector<Failure> frames_;
};

}  // namespace signrig::conformance
