// A failure as a list of known failures spells it. Users store these texts, so they are a file
// format: they hold no line number, and no word of a report.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "conformance/firmware/runner/results.h"
#include "emulator/capture/capture.h"

namespace signrig::conformance {

struct Sighting {
  std::string after;               // The last command before the step, if there is one.
  std::string step;                // Numbered if an earlier one reads the same, after the same.
  std::vector<std::string> found;  // One for each thing that was wrong. None stands for anything.

  bool is_at_step_of(const Sighting& other) const {
    return after == other.after && step == other.step;
  }
  // Whether that is the failure which this one describes. What is measured may be a little off.
  bool covers(const Sighting& seen) const;
};

Sighting sighting_of(const Capture& capture, const Failure& failure);

// With one space for each run of white space outside quotes, as the texts of a sighting have.
std::string single_spaced(std::string_view text);

}  // namespace signrig::conformance
