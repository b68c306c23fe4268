// Accepted failures: the rules and the steps of captures that a firmware is known to fail.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "conformance/firmware/baselines/known_file.h"
#include "conformance/firmware/baselines/release.h"
#include "conformance/firmware/runner/results.h"
#include "conformance/firmware/suite/suite.h"
#include "conformance/firmware/targets/target.h"

namespace signrig::conformance {

class KnownFailures {
 public:
  KnownFailures() = default;
  KnownFailures(const std::filesystem::path& file, const Suite& suite);
  // Its rules need not be in the suite that is run, and may pass: builds of a release differ.
  explicit KnownFailures(const Release& release);

  // The entry for just this failure, if there is one.
  const KnownStep* find(const Capture& capture, const Failure& failure) const;
  // Plays on past the listed steps. The verdict is known if they are all that failed.
  CaptureResult play(const Capture& capture, Target& target) const;
  void excuse_stalls(const Capture& capture, CaptureResult& result) const;
  // A failure becomes a known one if all its rules are listed: it can't be pinned on just one.
  CaptureResult excuse(CaptureResult result) const;

  // The entries whose captures or steps all ran and passed.
  std::vector<KnownFailure> now_passing(const Suite& suite, const RunResult& run) const;

 private:
  std::vector<std::string_view> reasons_for(const std::string& rule, Model model) const;
  std::vector<const KnownStep*> steps_of(const Capture& capture) const;
  std::vector<KnownFailure> steps_now_passing(const Suite& suite, const RunResult& run) const;

  std::vector<KnownFailure> entries_;
  std::vector<KnownStep> steps_;
  std::filesystem::path root_;
  bool is_of_release_ = false;
};

// A list, a release's file, or the name of a shipped release.
KnownFailures read_known_failures(const std::string& name, const Suite& suite);

}  // namespace signrig::conformance
