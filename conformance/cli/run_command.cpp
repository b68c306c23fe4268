#include <fmt/core.h>

#include <memory>

#include "conformance/cli/shared_options.h"
#include "conformance/reports/file_reports.h"
#include "conformance/reports/terminal_report.h"
#include "conformance/runner/runner.h"
#include "conformance/targets/blind_target.h"
#include "conformance/targets/native_target.h"
#include "conformance/targets/port/port_target.h"
#include "conformance/targets/port/wall_clock.h"
#include "support/files.h"

namespace signrig::conformance {
namespace {

struct ReportFile {
  std::string (*render)(const RunResult&);
  std::string path = {};
};

struct RunArguments {
  Selection selection;
  PortOptions port;
  bool blind = false;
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

std::unique_ptr<Target> open_target(const RunArguments& arguments, const TerminalReport& terminal) {
  const PortOptions& port = arguments.port;
  if (arguments.blind) {
    if (!port.usb_path.empty())
      throw Error("--blind is for the native core; a port is always blind");
    return std::make_unique<BlindTarget>();
  }
  if (port.usb_path.empty()) return std::make_unique<NativeTarget>();
  catch_interrupts();
  terminal.show_status(fmt::format("Waiting for the sign on {} to answer", port.usb_path));
  try {
    return std::make_unique<PortTarget>(port);
  } catch (const Error&) {
    terminal.show_status("");
    throw;
  }
}

Suite select_captures(RunArguments& arguments) {
  ModelChoice& choice = arguments.selection.model;
  const Model model = choose_model(choice.device, choice.protocol);
  if (!arguments.port.usb_path.empty()) {
    arguments.port.model = model;
    check_port_options(arguments.port);
    choice = {model.device, model.protocol};
  }
  Suite suite = load_suite(arguments.selection);
  if (suite.captures.empty()) {
    throw Error("nothing to run: no .capture file fits the paths, rules, device and protocol");
  }
  return suite;
}

ExitStatus run_captures(RunArguments& arguments) {
  const Suite suite = select_captures(arguments);
  for (const ReportFile& report : arguments.reports()) require_writable(report.path);
  if (arguments.reports().size() > 1 && arguments.junit.path == arguments.json.path) {
    throw Error("--junit and --json name the same file");
  }

  TerminalReport terminal(suite.captures.size(), arguments.verbose);
  const std::unique_ptr<Target> target = open_target(arguments, terminal);
  const RunResult run =
      run_suite(suite, *target,
                {.strict = arguments.strict,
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
  add_port_options(options, arguments->port);
  options.insert(
      options.end(),
      {{"--strict", "", "Fail a sign that differs from one of our readings", &arguments->strict},
       {"--blind", "", "Judge the native core only by what a board can show", &arguments->blind},
       {"-v,--verbose", "", "List the captures that pass or are skipped too", &arguments->verbose},
       {"--junit", "FILE", "Write a JUnit XML report", store_path(arguments->junit.path)},
       {"--json", "FILE", "Write a JSON report", store_path(arguments->json.path)}});
  return {"run", "Run captures on the native core or on a sign",
          "  signcheck run\n"
          "  signcheck run my-captures/ --junit results.xml\n"
          "  signcheck run --port /dev/ttyACM0 --rule led",
          options, [arguments] { return run_captures(*arguments); }};
}

}  // namespace signrig::conformance
