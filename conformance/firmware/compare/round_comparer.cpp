#include "conformance/firmware/compare/round_comparer.h"

#include <algorithm>
#include <array>

#include "conformance/firmware/compare/sendable.h"
#include "conformance/firmware/replies/judge.h"
#include "conformance/firmware/runner/runner.h"

namespace signrig::conformance {
namespace {

using Kind = RoundResult::Kind;

Symptom symptom_of(std::string_view name) {
  if (name.starts_with(kMatrixField)) return Symptom::kPicture;
  if (name.starts_with("dimmer.")) return Symptom::kDimmers;
  if (name == "tone") return Symptom::kSound;
  if (name == kShownPicture || name.starts_with("lights.")) return Symptom::kLights;
  return find_field(name)->source == Source::kLedQuery ? Symptom::kLeds : Symptom::kSettings;
}

// As a run of the capture would judge a sign in this state.
bool passes_check(const Snapshot& state, const Action& check, Device device) {
  if (const auto* field = std::get_if<step::Check>(&check)) {
    return judge_field(*field->field, field->value,
                       field->field->source == Source::kSight ? state.seen : state.reported)
        .empty();
  }
  const auto& picture = std::get<step::CheckPicture>(check);
  const bool is_shown = picture.means == step::CheckPicture::Means::kShown;
  return judge_picture(picture.picture, (is_shown ? state.seen : state.reported).matrix, device,
                       is_shown ? PictureSource::kShown : PictureSource::kReported)
      .empty();
}

bool is_identical(const Response& first, const Response& second) {
  const auto same = [](const Observation& one, const Observation& other) {
    return one.fields == other.fields && one.matrix == other.matrix;
  };
  return first.replies == second.replies && same(first.end.reported, second.end.reported) &&
         same(first.end.seen, second.end.seen);
}

}  // namespace

CaptureResult RoundComparer::run_on(std::size_t side, const std::string& text,
                                    const std::string& file) const {
  return run_capture(capture_from_text(text, sides_.at(side).model, file), *sides_.at(side).target);
}

bool RoundComparer::may_send(const Round& sent) const {
  if (!is_sendable(sent, scope_) || first_query(sent, scope_)) return false;
  const std::string text = write_capture(sent, scope_);
  return std::ranges::none_of(sides_, [&text](const Side& side) {
    return side.target->refusal(capture_from_text(text, side.model)).has_value();
  });
}

RoundResult RoundComparer::compare(const Round& round) {
  RoundResult result{.sent = as_sent(round, scope_)};
  Round& sent = result.sent;
  if (!may_send(sent)) return result;

  // Both must get the same pauses, so a longer one for either means playing again.
  constexpr int kMostPlays = 3;
  std::array<std::optional<Response>, 2> responses;
  std::array<Round, 2> played;
  for (int play = 0; play < kMostPlays; ++play) {
    for (const std::size_t side : {0, 1}) {
      if (play > 0 && played.at(side).messages == sent.messages) continue;
      played.at(side) = sent;
      responses.at(side) = respond_to(sent, scope_, sides_.at(side));
      // Only a pause that was found after the look has come too late for it.
      if (!sent.messages.empty() && played.at(side).messages.back().busy) played.at(side) = sent;
    }
  }
  time_played_ += time_to_play(sent, scope_);
  if (!responses[0] && !responses[1]) return result;
  result.kind = Kind::kAlike;
  if (responses[0] && responses[1] && is_identical(*responses[0], *responses[1])) return result;

  result.passes_on = responses[0] ? 0 : 1;
  const Response& expected = *responses.at(result.passes_on);
  const std::optional<Response>& actual = responses.at(1 - result.passes_on);
  result.traffic = write_capture(sent, scope_, expected.replies);
  if (!actual || actual->replies != expected.replies) result.symptoms.insert(Symptom::kReply);

  const Model model = scope_.models.at(1 - result.passes_on);
  const std::string header = write_capture({}, scope_);
  for (WrittenCheck& check : write_checks(expected.end, comparable_after(sent, scope_), scope_)) {
    const bool differs =
        actual && !passes_check(actual->end,
                                capture_from_text(header + check.text, model).steps.back().action,
                                model.device);
    if (differs) result.fields.insert(check.name);
    if (ignored_.contains(check.name)) continue;
    if (differs) result.symptoms.insert(symptom_of(check.name));
    result.checks.push_back(std::move(check));
  }
  if (!result.symptoms.empty()) result.kind = Kind::kDifferent;
  return result;
}

RoundResult::Kind RoundComparer::confirm(const RoundResult& result) const {
  std::string text = result.traffic;
  for (const WrittenCheck& check : result.checks) text += check.text;
  const Verdict other = run_on(1 - result.passes_on, text).verdict;
  if (other == Verdict::kPassed) return Kind::kAlike;
  return other == Verdict::kFailed && run_on(result.passes_on, text).verdict == Verdict::kPassed
             ? Kind::kDifferent
             : Kind::kUndecided;
}

std::optional<Reproducer> RoundComparer::reproduce(const RoundResult& result,
                                                   const std::string& heading,
                                                   const std::string& file) const {
  const Symptom symptom = *result.symptoms.begin();
  std::vector<std::string> endings;
  if (symptom == Symptom::kReply) endings.emplace_back();
  std::string all;
  for (const WrittenCheck& check : result.checks) {
    all += check.text;
    // These two take one query each.
    const bool tells =
        symptom == Symptom::kReply
            ? check.name == "flasher.running" || check.name == "model"
            : result.fields.contains(check.name) && symptom_of(check.name) == symptom;
    if (tells) endings.push_back(check.text);
  }
  endings.push_back(all);
  for (const std::string& ending : endings) {
    std::string text = heading + result.traffic;
    text += ending;
    CaptureResult failure = run_on(1 - result.passes_on, text, file);
    if (failure.verdict == Verdict::kFailed &&
        run_on(result.passes_on, text, file).verdict == Verdict::kPassed) {
      return Reproducer{result.passes_on, std::move(text), std::move(failure)};
    }
  }
  return std::nullopt;
}

}  // namespace signrig::conformance
