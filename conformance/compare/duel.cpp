#include "conformance/compare/duel.h"

#include <algorithm>

#include "conformance/compare/capture_writer.h"
#include "conformance/compare/fairness.h"
#include "conformance/runner/runner.h"
#include "conformance/targets/needs.h"

namespace signrig::conformance {

std::string Witness::text() const {
  std::string all = traffic;
  for (const std::string& check : checks) all += check;
  return all;
}

CaptureResult Duel::run_on(std::size_t side, const std::string& text,
                           const std::string& file) const {
  return run_capture(read_capture(text, sides_.at(side).model, file), *sides_.at(side).target);
}

bool Duel::both_accept(const std::string& text) const {
  return std::ranges::none_of(sides_, [&text](const Side& side) {
    return side.target->refusal(read_capture(text, side.model)).has_value();
  });
}

DuelResult Duel::play(const Round& round, std::size_t lead) const {
  using enum DuelResult::Kind;
  const Round sent = terminated(round, terms_);
  if (!is_fair(sent, terms_) || first_query(sent, terms_) ||
      !both_accept(write_capture(sent, terms_))) {
    return {};
  }
  const auto recording = record_round(sent, terms_, *sides_.at(lead).target, sides_.at(lead).model);
  if (!recording) return {};
  const Comparable comparable = comparable_after(sent, terms_);
  const Witness witness{lead, write_capture(sent, terms_, recording->replies),
                        write_checks(recording->end, comparable, terms_)};
  const Verdict verdict = run_on(1 - lead, witness.text()).verdict;
  if (verdict == Verdict::kPassed)
    return {kAlike, {}, comparable.reported_picture || comparable.shown_picture};
  if (verdict != Verdict::kFailed || run_on(lead, witness.text()).verdict != Verdict::kPassed)
    return {};
  return {kDifferent, witness};
}

std::optional<CaptureResult> Duel::confirm(const std::string& text, std::size_t passes_on,
                                           const std::string& file) const {
  CaptureResult result = run_on(1 - passes_on, text, file);
  if (result.verdict != Verdict::kFailed ||
      run_on(passes_on, text, file).verdict != Verdict::kPassed) {
    return std::nullopt;
  }
  return result;
}

Witness Duel::trim_checks(const Witness& witness) const {
  Witness trimmed{witness.passes_on, witness.traffic, {}};
  if (confirm(trimmed.text(), trimmed.passes_on)) return trimmed;
  // A check on a reply is preferred to sight, since it also runs on a port.
  std::vector<std::string> checks = witness.checks;
  std::stable_partition(checks.begin(), checks.end(), [&](const std::string& check) {
    return !needs_of(read_capture(witness.traffic + check, sides_[0].model)).contains(Need::kSight);
  });
  for (const std::string& check : checks) {
    trimmed.checks = {check};
    if (confirm(trimmed.text(), trimmed.passes_on)) return trimmed;
  }
  return witness;
}

}  // namespace signrig::conformance
