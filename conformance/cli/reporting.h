// The options of `run` that say what to make of its results, and where to write them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/cli/command.h"
#include "conformance/firmware/baselines/review.h"

namespace signrig::conformance {

class Reporting {
 public:
  void add_options(std::vector<Option>& options);

  // Reads the baseline, and checks that the reports can be written.
  void prepare(const std::string& image);
  void read_known(const Suite& suite);

  const KnownFailures& known() const { return known_; }
  // Plays on past known failures, and with --write-known past all.
  CaptureResult play(const Capture& capture, Target& target, const Suite& suite, bool strict) const;
  // Marks the failures in `run` whose rules are accepted.
  void excuse(RunResult& run) const;
  Review review(const RunResult& run, const Suite& suite, const Selection& selection,
                bool strict) const;
  void write(const RunResult& run, const Review& review) const;
  // With --write-known: lists the failures, and returns true.
  bool accept(const RunResult& run, const Suite& suite, const Review& review) const;

 private:
  struct File {
    std::string option;
    std::string path = {};
  };

  File known_file_{"--known"};
  File baseline_file_{"--baseline"};
  File junit_{"--junit"};
  File json_{"--json"};
  File html_{"--html"};
  File accepted_{"--write-known"};
  std::string reproducers_;
  KnownFailures known_;
  std::optional<Baseline> baseline_;
};

}  // namespace signrig::conformance
