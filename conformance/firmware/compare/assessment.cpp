#include "conformance/firmware/compare/assessment.h"

#include <algorithm>
#include <limits>

#include "conformance/firmware/runner/runner.h"
#include "support/parallel.h"

namespace signrig::conformance {
namespace {

constexpr std::size_t kPassedAll = std::numeric_limits<std::size_t>::max();

// How many of the capture's steps the side gets through. Nothing if it can't run it.
std::optional<std::size_t> steps_passed(const Side& side, const Capture& capture,
                                        const std::string& name,
                                        const std::set<std::size_t>& passed_over) {
  if (side.recording) {
    const auto found = side.recording->verdicts.find(name);
    if (found == side.recording->verdicts.end() || found->second == Verdict::kSkipped)
      return std::nullopt;
    return found->second == Verdict::kPassed ? kPassedAll : 0;
  }
  const CaptureResult result = run_capture(capture, *side.open(), [&](const Failure& failure) {
    return passed_over.contains(failure.step);
  });
  if (result.verdict == Verdict::kSkipped) return std::nullopt;
  return result.failure ? result.failure->step : kPassedAll;
}

// Steps that both fail are passed over, since the change may lie behind one.
Assessment::Kind trend_of(const Sides& sides, const Capture& capture, const std::string& name) {
  using enum Assessment::Kind;
  constexpr std::size_t kMostPassedOver = 16;
  for (std::set<std::size_t> both_fail; both_fail.size() < kMostPassedOver;) {
    const auto before = steps_passed(sides[0], capture, name, both_fail);
    const auto after = before ? steps_passed(sides[1], capture, name, both_fail) : std::nullopt;
    // A report doesn't say how far a failed capture got.
    if (!after || (sides[0].recording && before != kPassedAll && after != kPassedAll)) break;
    if (before != after) return after < before ? kWorse : kBetter;
    if (before == kPassedAll || !both_fail.insert(*before).second) break;
  }
  return kDifferent;
}

}  // namespace

Assessment assess(const Example& example, const Sides& sides, const Suite& suite,
                  const std::set<std::string>& names, int jobs) {
  using enum Assessment::Kind;
  // Each follows its own guide.
  if (sides[0].model != sides[1].model) return {};
  std::vector<const Capture*> captures;
  for (const Capture& capture : suite.captures) {
    if (names.contains(name_within(suite.root, capture.file)) &&
        level_of(capture, suite.catalogue) == Level::kRequired)
      captures.push_back(&capture);
  }
  std::ranges::stable_sort(captures, {},
                           [](const Capture* capture) { return capture->steps.size(); });

  std::vector<Assessment::Kind> trends(captures.size(), kDifferent);
  for_each_in_parallel(captures.size(), jobs, [&](std::size_t index) {
    trends[index] =
        trend_of(sides, *captures[index], name_within(suite.root, captures[index]->file));
    return trends[index] != kWorse;
  });
  // What mends one rule and breaks another is for the worse.
  const auto worst = std::ranges::min_element(trends);
  const bool breaks_down = example.traces[1].breakdown && !example.traces[0].breakdown;
  if (worst != trends.end() && (*worst == kWorse || (*worst == kBetter && !breaks_down))) {
    const Capture& capture = *captures[worst - trends.begin()];
    return {*worst, name_within(suite.root, capture.file), capture.rules};
  }
  if (breaks_down) return {kWorse};
  return {example.traces[0].breakdown && !example.traces[1].breakdown ? kBetter : kDifferent};
}

}  // namespace signrig::conformance
