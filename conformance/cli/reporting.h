// The options of `run` that say what to make of its results, and where to write them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/cli/shared_options.h"
#include "conformance/firmware/baselines/review.h"

namespace signrig::conformance {

class Reporting {
 public:
  void add_options(std::vector<Option>& options);

  // Reads the baseline, and checks that the reports can be written.
  void prepare(const std::string& image);
  void read_known(const Suite& suite);

  bool wants_recording() const { return !json_.path.empty() && !skips_recording_; }
  // As JSON.
  void set_recording(std::string recording) { recording_ = std::move(recording); }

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
  NamedFile known_file_{"--known"};
  NamedFile baseline_file_{"--baseline"};
  NamedFile junit_{"--junit"};
  NamedFile json_{"--json"};
  NamedFile html_{"--html"};
  NamedFile accepted_{"--write-known"};
  std::string reproducers_;
  bool skips_recording_ = false;
  std::string recording_;
  KnownFailures known_;
  std::optional<Baseline> baseline_;
};

}  // namespace signrig::conformance
