#include "conformance/firmware/causes/passing_checks.h"

namespace signrig::conformance {

std::vector<Circumstances> passing_checks(const CaptureParts& parts, const CaptureResult& result) {
  // The code run is that of the whole capture, so it must not hold what went wrong.
  if (result.verdict != Verdict::kPassed || !result.stalls.empty() || !result.waived.empty()) {
    return {};
  }
  // Among several signs, a check may be of one that the commands were not for.
  if (parts.whole().signs.size() > 1) return {};
  const std::vector<Step>& steps = parts.whole().steps;
  const auto judges = [&steps](std::size_t at) {
    return at < steps.size() &&
           (steps[at].observes || is_any_of<step::Expect, step::Silence>(steps[at].action));
  };
  std::vector<Circumstances> checks;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (!judges(at)) continue;
    const PartList before = parts.before(at);
    Features features = features_of_rules(parts.whole());
    for (; judges(at); ++at) features.merge(features_of_check(steps[at]));
    features.merge(parts.features_of(before, at - 1));
    checks.push_back({std::move(features), result.code_run});
  }
  return checks;
}

}  // namespace signrig::conformance
