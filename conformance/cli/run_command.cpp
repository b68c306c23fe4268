#include <fmt/format.h>

#include <iostream>
#include <memory>

#include "conformance/cli/reporting.h"
#include "conformance/cli/shared_options.h"
#include "conformance/reports/terminal_report.h"
#include "conformance/runner/runner.h"

namespace signrig::conformance {
namespace {

struct RunArguments {
  Selection selection;
  TargetOptions target;
  int jobs = 1;
  bool strict = false;
  bool verbose = false;
  Reporting reporting;
};

Suite select_captures(const Selection& selection) {
  Suite suite = load_suite(selection);
  if (!suite.captures.empty()) return suite;
  std::string message =
      "nothing to run: no .capture file fits the paths, rules, device and protocol";
  if (!suite.other_models.empty()) {
    message += fmt::format("; those read are for {}", fmt::join(suite.other_models, ", "));
  }
  throw Error(message);
}

ExitStatus run_captures(RunArguments& arguments) {
  Reporting& reporting = arguments.reporting;
  reporting.prepare(arguments.target.image);

  if (!arguments.target.port.usb_path.empty()) check_files(arguments.selection);
  const ChosenTarget chosen = choose_target(
      arguments.target, arguments.selection.model,
      [screen = TerminalReport(0, false)](std::string_view text) { screen.show_status(text); });
  if (!chosen.finding.empty()) std::cout << chosen.finding << '\n';
  arguments.selection.model = chosen.models;
  const Suite suite = select_captures(arguments.selection);
  reporting.read_known(suite);

  TerminalReport terminal(suite.captures.size(), arguments.verbose);
  const std::unique_ptr<Target> target = chosen.open();
  if (!target->timing().is_virtual) terminal.estimate_with({suite.captures, *target});
  RunResult run = run_suite(
      suite, *target,
      {.strict = arguments.strict,
       .jobs = arguments.jobs,
       .on_start = [&terminal](const Capture& capture) { terminal.start(capture); },
       .on_result =
           [&](const CaptureResult& result) { terminal.add(reporting.known().excuse(result)); }});
  const Review review = reporting.review(run, suite, arguments.selection, arguments.strict);
  terminal.summarise(run, review);
  reporting.write(run, review);

  if (!run.error.empty()) throw Error(run.error);
  const Totals totals = totals_of(run);
  if (totals.passed + totals.failed + totals.known == 0)
    throw Error("nothing was run: every capture was skipped");
  return totals.failed > 0 || review.fails() ? ExitStatus::kCheckFailed : ExitStatus::kNothingWrong;
}

}  // namespace

Command run_command() {
  const auto arguments = std::make_shared<RunArguments>();
  std::vector<Option> options;
  add_selection_options(options, arguments->selection);
  add_target_options(options, arguments->target);
  options.insert(
      options.end(),
      {{"--strict", "", "Fail a sign that differs from one of our readings", &arguments->strict},
       jobs_option(arguments->jobs),
       {"-v,--verbose", "", "List the captures that pass or are skipped too",
        &arguments->verbose}});
  arguments->reporting.add_options(options);
  return {"run", "Run captures on the native core, on a firmware image or on a sign",
          "  signcheck run\n"
          "  signcheck run my-captures/ --junit results.xml\n"
          "  signcheck run --image firmware.hex\n"
          "  signcheck run --port /dev/ttyACM0 --rule led",
          options, [arguments] { return run_captures(*arguments); }};
}

}  // namespace signrig::conformance
