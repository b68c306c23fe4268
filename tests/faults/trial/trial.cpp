#include "tests/faults/trial/trial.h"

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>
#include <utility>

#include "conformance/firmware/causes/causes.h"
#include "conformance/firmware/causes/quick_selection.h"
#include "conformance/firmware/runner/runner.h"
#include "conformance/firmware/targets/blind_target.h"
#include "conformance/firmware/targets/needs.h"
#include "conformance/reports/cause_summary.h"
#include "support/error.h"

namespace signrig::conformance {
namespace {

// A board with any firmware, on a port that is given no other option.
class UsbAlone final : public BlindTarget {
 public:
  std::optional<std::string> refusal(const Capture& capture) const override {
    const bool sets_speed = std::ranges::any_of(
        capture.steps, [](const Step& each) { return is_any_of<step::SetSpeed>(each.action); });
    const bool needs_settings = sets_speed || capture.signs.front().address;
    if (needs_settings || capture.boards || !needs_of(capture).empty()) return "needs more";
    return std::nullopt;
  }
};

class SeededTarget final : public NativeTarget {
 public:
  explicit SeededTarget(SeededCore core) : NativeTarget(core.factory), core_(core) {}

  CodeRun take_code_run() override {
    CodeRun taken;
    core_.take_code_run(taken);
    return taken;
  }

 private:
  SeededCore core_;
};

std::string key_of(const Capture& capture) {
  return capture.file + ' ' + name_of(capture.model);
}

std::set<std::string> accepted_by(const Target& target, std::span<const Capture> captures) {
  std::set<std::string> keys;
  for (const Capture& capture : captures) {
    if (!target.refusal(capture)) keys.insert(key_of(capture));
  }
  return keys;
}

bool goes_wrong(const CaptureResult& result) {
  return result.failure || !result.stalls.empty();
}

// Flushed, since the next capture may crash.
void print_line(const nlohmann::json& line) {
  std::cout << line.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace) << '\n'
            << std::flush;
}

}  // namespace

Trial::Trial(const std::filesystem::path& captures, std::function<void()> on_progress)
    : suite_(load_suite({.paths = {captures}})), on_progress_(std::move(on_progress)) {
  const UsbAlone usb;
  blind_runs_ = {{"board", accepted_by(BlindTarget(), suite_.captures)},
                 {"usb", accepted_by(usb, suite_.captures)},
                 {"quick", accepted_by(usb, quick_selection(suite_, usb, false))},
                 {"quick-strict", accepted_by(usb, quick_selection(suite_, usb, true))}};
}

void Trial::list_failures(CoreFactory factory) const {
  NativeTarget sighted(factory);
  BlindTarget blind(factory);
  std::set<std::string> have_failed;
  for (const Capture& capture : suite_.captures) {
    on_progress_();
    // A blind run makes no check that this one doesn't, so it is needed only after a failure.
    if (!goes_wrong(run_capture(capture, sighted))) continue;
    std::set<std::string> runs;
    for (const auto& [name, captures] : blind_runs_) {
      if (!have_failed.contains(name) && captures.contains(key_of(capture))) runs.insert(name);
    }
    if (!runs.empty() && !goes_wrong(run_capture(capture, blind))) runs.clear();
    have_failed.insert(runs.begin(), runs.end());
    print_line({{"file", name_within(suite_.root, capture.file)},
                {"model", name_of(capture.model)},
                {"runs", runs}});
  }
}

void Trial::list_causes(SeededCore core, const std::string& model) const {
  Suite suite{.root = suite_.root, .catalogue = suite_.catalogue};
  for (const Capture& capture : suite_.captures) {
    if (name_of(capture.model) == model) suite.captures.push_back(capture);
  }
  SeededTarget target(core);
  RunResult run =
      run_suite(suite, target, {.strict = true, .on_start = [this](auto&) { on_progress_(); }});
  const std::vector<Cause> causes = find_causes(
      suite, run, target, {.strict = true, .on_progress = [this](auto, auto) { on_progress_(); }});
  if (!run.error.empty()) throw Error(run.error);
  for (const Cause& cause : causes) {
    std::set<std::string> files;
    for (const std::size_t at : cause.explains) files.insert(run.captures[at].file);
    print_line({{"summary", summarise_cause(cause)}, {"files", files}});
  }
}

}  // namespace signrig::conformance
