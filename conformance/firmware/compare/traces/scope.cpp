#include "conformance/firmware/compare/traces/scope.h"

#include <algorithm>
#include <cmath>

namespace signrig::conformance {
namespace {

// The first of a round's facts about this.
const Fact* first_fact(const Facts& facts, Aspect aspect, std::string_view name) {
  const auto found = std::ranges::find_if(facts.by_topic, [&](const auto& entry) {
    return entry.first.aspect == aspect && entry.first.gauge.name == name;
  });
  return found == facts.by_topic.end() ? nullptr : &found->second;
}

void note_unlike_fields(Scope& scope, const std::array<Facts, 2>& calibration) {
  for (const auto& [topic, one] : calibration[0].by_topic) {
    const Fact* other = calibration[1].find(topic);
    if (topic.aspect != Aspect::kField || other == nullptr || other->text == one.text) continue;
    const std::string& name = topic.gauge.name;
    const bool lacks_dimmer =
        name.starts_with("dimmer.") && (one.text == "none" || other->text == "none");
    if (name == "speaker" || name == "eeprom" || lacks_dimmer) scope.unlike_hardware.insert(name);
    // Before its samples of text, the round asks for a dark matrix.
    if (name == kMatrixField && topic.stage > 0) scope.same_fonts = false;
  }
}

}  // namespace

bool Scope::same_loop_speed() const {
  constexpr double kSmallestDrift = 0.001;
  return is_release_pair && drift && std::abs(*drift) < kSmallestDrift;
}

double Scope::tolerance() const {
  constexpr double kLeast = 0.02;
  constexpr double kForUnlikeSigns = 0.25;
  if (!is_release_pair) return kForUnlikeSigns;
  // Not every part of a loop need have changed by the same share.
  return std::min(kLeast + 1.5 * std::abs(drift.value_or(1)), kLargestDrift);
}

Scope calibrated(Scope scope, const std::array<Facts, 2>& calibration) {
  std::array<const Fact*, 2> scans{};
  for (const std::size_t side : {0, 1}) {
    const Facts& facts = calibration.at(side);
    if (const Fact* version = first_fact(facts, Aspect::kField, "version.firmware"))
      scope.versions.at(side) = version->text;
    if (const Fact* brightness = first_fact(facts, Aspect::kAverage, kBrightnessGauge))
      scope.full_brightness.at(side) = brightness->amount.value_or(0);
    scans.at(side) = first_fact(facts, Aspect::kAverage, kScanGauge);
  }
  if (scans[0] != nullptr && scans[1] != nullptr) {
    scope.drift = static_cast<double>(scans[1]->amount.value_or(1)) /
                      static_cast<double>(scans[0]->amount.value_or(1)) -
                  1;
  }
  if (!scope.is_release_pair) note_unlike_fields(scope, calibration);
  return scope;
}

}  // namespace signrig::conformance
