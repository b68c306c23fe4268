#include "conformance/compare/comparable.h"

#include <algorithm>

#include "conformance/compare/fairness.h"
#include "conformance/compare/recording.h"
#include "conformance/targets/native_target.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

using namespace std::chrono_literals;

// Twice what a byte takes at 9600 baud.
constexpr Time kSlowByte = 2100us;
// A look at a real sign runs behind, and must not catch a step that is just being taken.
constexpr Time kHaste = 60ms;
// How long after the round a real sign may be asked.
constexpr Time kLatestCheck = 600ms;
// Shorter than the shortest note, and than a strobe.
constexpr Time kLookInterval = 10ms;
constexpr int kLooksPerQuery = 4;
// Below this level, a measured pixel may pass for dark.
constexpr std::uint64_t kFaintestLevel = 32;

// Keeps what all the observations that it is given have in common.
struct Agreement {
  std::optional<Observation> common;

  void add(const Observation& next) {
    if (!common) common = next;
    std::erase_if(common->fields, [&next](const auto& entry) {
      const auto found = next.fields.find(entry.first);
      return found == next.fields.end() || found->second != entry.second;
    });
    if (common->matrix != next.matrix) common->matrix.clear();
  }
};

Snapshot steady_part(const Round& round, const Terms& terms, Model model) {
  Time slack{};
  for (std::size_t at = 0; at < round.messages.size(); ++at) {
    slack += kSlowByte * static_cast<int>(round.messages[at].bytes.size());
    if (pause_after(round, at, terms) > Duration::zero()) slack += kHaste;
  }
  Agreement reported;
  Agreement seen;
  for (const bool is_slow : {false, true}) {
    NativeTarget core;
    play_round(round, terms, core, model,
               is_slow ? Pace{.byte_time = kSlowByte} : Pace{.haste = kHaste});
    const Time end = core.now() + kLatestCheck + (is_slow ? Time{} : slack);
    std::optional<Appearance> last;
    for (int look = 0; core.now() <= end; ++look) {
      const Appearance appearance = core.insides()->look(0);
      if (appearance != last) seen.add(observe(appearance));
      last = appearance;
      if (look % kLooksPerQuery == 0)
        reported.add(ask_everything(core, model).value_or(Observation{}));
      core.wait_until(core.now() + kLookInterval);
    }
  }
  return {reported.common.value_or(Observation{}), seen.common.value_or(Observation{})};
}

bool is_too_faint(const Snapshot& steady) {
  const auto level = steady.reported.fields.find("dimmer.matrix");
  return level != steady.reported.fields.end() &&
         parse_number(level->second).value_or(kFaintestLevel) < kFaintestLevel;
}

bool tells_of_behaviour(const Field& field, const Terms& terms, const Comparable& pictures) {
  if (field.name.starts_with("version.") || field.name == "serial") return false;
  if (field.name == "matrix.flashing") return pictures.reported_picture && !terms.same_protocol();
  // How bright a scanned matrix is depends on how it is scanned, which no guide fixes.
  if (field.name == "lights.matrix") return false;
  // The pictures and the levels say it better.
  if (field.restates == kMatrixField || field.name == "lights.lit" || field.name == "lights.leds")
    return false;
  return field.source != Source::kSight || terms.has_sight;
}

}  // namespace

Comparable comparable_after(const Round& round, const Terms& terms) {
  std::vector<Snapshot> steady{steady_part(round, terms, terms.models[0])};
  if (!terms.same_protocol()) steady.push_back(steady_part(round, terms, terms.models[1]));

  const bool is_sign = terms.models[0].device != Device::kBriteBlox;
  const bool glyphs_agree = !is_sign || terms.same_fonts || !may_draw_text(round);
  Comparable comparable{
      .reported_picture = glyphs_agree,
      .shown_picture = glyphs_agree && terms.has_sight && !(is_sign && may_pick_at_random(round))};
  for (const Snapshot& part : steady) {
    if (part.reported.matrix.empty()) comparable.reported_picture = false;
    if (part.seen.matrix.empty() || is_too_faint(part)) comparable.shown_picture = false;
  }
  for (const Field& field : all_fields()) {
    const auto has_it = [&field](const Snapshot& part) {
      return part.reported.fields.contains(field.name) || part.seen.fields.contains(field.name);
    };
    if (tells_of_behaviour(field, terms, comparable) && std::ranges::all_of(steady, has_it)) {
      comparable.fields.emplace(field.name);
    }
  }
  return comparable;
}

std::optional<std::size_t> first_query(const Round& round, const Terms& terms) {
  if (terms.models[0].device == Device::kBriteBlox) return std::nullopt;
  for (const Model model : terms.models) {
    NativeTarget core;
    const std::vector<Bytes> replies = play_round(round, terms, core, model);
    for (std::size_t at = 0; at < replies.size(); ++at) {
      if (!replies[at].empty()) return at;
    }
  }
  return std::nullopt;
}

}  // namespace signrig::conformance
