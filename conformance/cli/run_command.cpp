#include <iostream>
#include <memory>

#include "conformance/cli/shared_options.h"
#include "conformance/reports/file_reports.h"
#include "conformance/reports/terminal_report.h"
#include "conformance/runner/runner.h"
#include "support/files.h"

namespace signrig::conformance {
namespace {

struct ReportFile {
  std::string (*render)(const RunResult&);
  std::string path = {};
};

struct RunArguments {
  Selection selection;
  TargetOptions target;
  int jobs = 1;
  bool strict = false;
  bool verbose = false;
  ReportFile junit{junit_report};
  ReportFile json{json_report};

  std::vector<ReportFile> reports() const {
    std::vector<ReportFile> wanted{junit, json};
    std::erase_if(wanted, [](const ReportFile& report) { return report.path.empty(); });
    return wanted;
  }
};

Suite select_captures(const Selection& selection) {
  Suite suite = load_suite(selection);
  if (suite.captures.empty()) {
    throw Error("nothing to run: no .capture file fits the paths, rules, device and protocol");
  }
  return suite;
}

ExitStatus run_captures(RunArguments& arguments) {
  for (const ReportFile& report : arguments.reports()) require_writable(report.path);
  if (arguments.reports().size() > 1 && arguments.junit.path == arguments.json.path) {
    throw Error("--junit and --json name the same file");
  }

  const ChosenTarget chosen = choose_target(
      arguments.target, arguments.selection.model,
      [screen = TerminalReport(0, false)](std::string_view text) { screen.show_status(text); });
  if (!chosen.finding.empty()) std::cout << chosen.finding << '\n';
  arguments.selection.model = chosen.models;
  const Suite suite = select_captures(arguments.selection);

  TerminalReport terminal(suite.captures.size(), arguments.verbose);
  const std::unique_ptr<Target> target = chosen.open();
  const RunResult run =
      run_suite(suite, *target,
                {.strict = arguments.strict,
                 .jobs = arguments.jobs,
                 .on_start = [&terminal](const Capture& capture) { terminal.start(capture); },
                 .on_result = [&terminal](const CaptureResult& result) { terminal.add(result); }});
  terminal.summarise(run);
  for (const ReportFile& report : arguments.reports()) write_file(report.path, report.render(run));

  if (!run.error.empty()) throw Error(run.error);
  const Totals totals = totals_of(run);
  if (totals.passed + totals.failed == 0) throw Error("nothing was run: every capture was skipped");
  return totals.failed > 0 ? ExitStatus::kCheckFailed : ExitStatus::kNothingWrong;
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
       {"-v,--verbose", "", "List the captures that pass or are skipped too", &arguments->verbose},
       {"--junit", "FILE", "Write a JUnit XML report", store_path(arguments->junit.path)},
       {"--json", "FILE", "Write a JSON report", store_path(arguments->json.path)}});
  return {"run", "Run captures on the native core, on a firmware image or on a sign",
          "  signcheck run\n"
          "  signcheck run my-captures/ --junit results.xml\n"
          "  signcheck run --image firmware.hex\n"
          "  signcheck run --port /dev/ttyACM0 --rule led",
          options, [arguments] { return run_captures(*arguments); }};
}

}  // namespace signrig::conformance
