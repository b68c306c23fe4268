#include "conformance/runner/runner.h"

#include <array>
#include <chrono>

#include "conformance/runner/pass.h"
#include "conformance/runner/workers.h"

namespace signrig::conformance {
namespace {

// In tolerances. Each is tried twice, since a busy host can delay a command without our knowing.
constexpr std::array kShifts{0, -1, 1, 0, -1, 1};
constexpr int kMostMisses = 12;

}  // namespace

CaptureResult run_capture(const Capture& capture, Target& target) {
  CaptureResult result{
      .file = capture.file, .title = capture.title, .rules = capture.rules, .model = capture.model};
  if (const auto reason = target.refusal(capture)) {
    result.verdict = Verdict::kSkipped;
    result.skip_reason = *reason;
    return result;
  }

  using enum PassOutcome::Kind;
  // In virtual time, the same replay would only end the same way.
  const bool is_repeatable = target.timing().is_virtual;
  const std::size_t most_doubts = is_repeatable ? kShifts.size() / 2 : kShifts.size();
  Memories memories;
  // Of the step in focus.
  struct Attempts {
    std::size_t step = 0;
    std::size_t doubts = 0;
    int misses = 0;
    std::optional<Failure> first_failure;
  } attempts;
  for (;; ++result.replays) {
    target.begin(capture);
    const Time start = target.now();
    const Focus focus{attempts.step, target.timing().tolerance * kShifts.at(attempts.doubts)};
    const PassOutcome outcome = play_pass(capture, target, focus, memories);
    result.duration += target.now() - start;
    result.ignored_glyphs = outcome.ignored_glyphs;
    if (outcome.kind == kPassed) return result;

    if (outcome.step > attempts.step) attempts = {.step = outcome.step};
    if (outcome.kind == kLate) {
      if (is_repeatable ? outcome.step > focus.step : ++attempts.misses < kMostMisses) continue;
      result.verdict = Verdict::kSkipped;
      result.skip_reason =
          is_repeatable ? "a timed check could not be made in time"
                        : "a timed check could not be made in time; try a larger --tolerance";
      return result;
    }
    if (outcome.kind == kFailed || !attempts.first_failure)
      attempts.first_failure = outcome.failure;
    if (outcome.kind == kFailed || ++attempts.doubts == most_doubts) {
      target.distrust();
      result.verdict = Verdict::kFailed;
      result.failure = attempts.first_failure;
      result.failure->hint = target.hint();
      if (const auto cause = result.failure->is_fatal ? std::nullopt : target.diagnosis()) {
        std::vector<Difference>& fields = result.failure->mismatch.fields;
        fields.insert(fields.begin(), {std::string(kFirmwareField), *cause});
      }
      return result;
    }
  }
}

RunResult run_suite(const Suite& suite, Target& target, const RunOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  RunResult run{.target = target.name(), .virtual_time = target.timing().is_virtual};
  try {
    target.prepare_for(suite.captures);
    std::optional<Workers> workers;
    if (options.jobs > 1 && target.twin()) workers.emplace(suite.captures, target, options.jobs);
    for (const Capture& capture : suite.captures) {
      options.on_start(capture);
      CaptureResult& result = run.captures.emplace_back(workers ? workers->take(run.captures.size())
                                                                : run_capture(capture, target));
      result.level = level_of(capture, suite.catalogue);
      if (result.failure && !result.failure->is_fatal && result.level == Level::kReading &&
          !options.strict) {
        result.verdict = Verdict::kNoted;
      }
      options.on_result(result);
    }
  } catch (const Error& error) {
    run.error = error.what();
    target.distrust();
  }
  try {
    target.finish();
  } catch (const Error& error) {
    run.error += (run.error.empty() ? "" : "\n") + std::string(error.what());
  }
  run.lasting_changes = target.lasting_changes();
  run.not_run = suite.captures.size() - run.captures.size();
  run.wall_time = std::chrono::steady_clock::now() - start;
  return run;
}

}  // namespace signrig::conformance
