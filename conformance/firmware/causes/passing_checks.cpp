#include "conformance/firmware/causes/passing_checks.h"

#include <algorithm>

#include "conformance/firmware/causes/reference.h"

namespace signrig::conformance {

void PassingChecks::add(const CaptureParts& parts, const CaptureResult& result) {
  // Among several signs, a check may be of one that the commands were not for.
  if (result.verdict == Verdict::kSkipped || parts.whole().signs.size() > 1) return;
  const std::vector<Step>& steps = parts.whole().steps;
  const auto judges = [&steps](std::size_t at) {
    return steps[at].observes || is_any_of<step::Expect, step::Silence>(steps[at].action);
  };
  std::size_t failed_at = result.failure ? result.failure->step : steps.size();
  for (const Failure& waived : result.waived) failed_at = std::min(failed_at, waived.step);
  // After a stall the runner is careful, so later checks prove less than they seem to.
  std::size_t stalled_at = steps.size();
  for (const Stall& stall : result.stalls) stalled_at = std::min(stalled_at, stall.failure.step);

  std::size_t earlier_parts = 0;
  Features possible;
  for (std::size_t first = 0; first <= stalled_at && first < steps.size(); ++first) {
    if (!judges(first)) continue;
    std::size_t last = first;
    while (last + 1 < steps.size() && judges(last + 1)) ++last;
    if (last >= failed_at) return;

    Group group{&parts, first, last, parts.before(first)};
    const std::size_t count = group.recent.size();
    std::erase_if(group.recent, [&](std::size_t index) { return index < earlier_parts; });
    earlier_parts = count;
    for (const std::size_t index : group.recent) {
      possible.insert(parts[index].features.begin(), parts[index].features.end());
    }
    if (steps[last].asking.link == Link::kBus) possible.merge(parts.features_of({}, last));
    bool asks = false;
    for (const Step& check : std::span(steps).subspan(first, last + 1 - first)) {
      group.checked.merge(features_of_check(check));
      asks = asks || !is_any_of<step::Silence>(check.action);
    }
    const bool only_looks = std::ranges::all_of(group.checked, [](const Feature& feature) {
      return feature.words.starts_with("lights") || feature.words.starts_with("tone") ||
             feature.words.starts_with("reply");
    });
    if (asks && !only_looks && last < stalled_at) {
      answered_.push_back(parts.features_of(group.recent, last));
    }
    group.possible = possible;
    group.possible.insert(group.checked.begin(), group.checked.end());
    passed_.push_back(std::move(group));
    first = last;
  }
}

Features PassingChecks::features_of(const Group& group) {
  const CaptureParts& parts = *group.parts;
  PartList matter =
      parts_that_matter(parts, parts.leading_to(group.first, group.last), group.first, group.last);
  // No value depends on what is to be ignored, yet the check is there to see that it was.
  for (const std::size_t index : group.recent) {
    if (parts[index].kind == Part::Kind::kDisturbance &&
        !std::ranges::binary_search(matter, index)) {
      matter.insert(std::ranges::upper_bound(matter, index), index);
    }
  }
  Features found = parts.features_of(matter, group.last);
  found.insert(group.checked.begin(), group.checked.end());
  return found;
}

std::size_t PassingChecks::count_passed(const Features& pattern, std::size_t enough) {
  const auto fits = [&pattern](const Group& group) {
    return group.actual && std::ranges::includes(*group.actual, pattern);
  };
  auto count = static_cast<std::size_t>(std::ranges::count_if(passed_, fits));
  for (Group& group : passed_) {
    if (count > enough) break;
    const auto is_possible = [&group](const Feature& feature) {
      return group.possible.contains({feature.kind, feature.words});
    };
    if (group.actual || !std::ranges::all_of(pattern, is_possible)) continue;
    group.actual = features_of(group);
    if (fits(group)) ++count;
  }
  return count;
}

std::size_t PassingChecks::count_answered(const Features& pattern) const {
  return std::ranges::count_if(answered_, [&pattern](const Features& before_query) {
    return std::ranges::includes(before_query, pattern);
  });
}

}  // namespace signrig::conformance
