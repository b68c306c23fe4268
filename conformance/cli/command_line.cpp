#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "conformance/cli/command.h"
#include "support/command_line.h"
#include "support/error.h"
#include "support/printable.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

constexpr const char* kSigncheckExamples = R"(Examples:
  signcheck run                       the shipped suite, on the native core
  signcheck run --image firmware.hex  ... on your firmware, in simulation
  signcheck run --port /dev/ttyACM0   ... on a board
  signcheck paths                     where the examples, images and manual are
  signcheck run --help                a command's own options and examples

The exit status is 0 if nothing is wrong, 1 if a check failed, and 2 if it could not run.)";

void add_option(CLI::App& app, const Option& option) {
  CLI::Option* added = nullptr;
  if (bool* const* flag = std::get_if<bool*>(&option.destination)) {
    added = app.add_flag(option.name, **flag, option.help);
  } else {
    const auto read_all = [&option](const CLI::results_t& values) {
      try {
        std::ranges::for_each(values, std::get<Option::Reader>(option.destination));
      } catch (const Error& error) {
        throw Error(option.name + ": " + error.what());
      }
      return true;
    };
    added = app.add_option(option.name, read_all, option.help)->type_name(option.value_name);
    if (option.repeats) added->take_all();
    if (option.repeats && added->get_positional()) added->expected(1, -1)->allow_extra_args();
  }
  if (!option.implied.empty()) added->expected(0, 1)->default_str(option.implied);
  if (!option.needs.empty()) added->needs(option.needs);
}

ExitStatus dispatch(std::span<const Command> commands, int argc, char** argv) {
  CLI::App app("Checks serial LED signs against their protocol.", "signcheck");
  app.set_version_flag("--version", "signcheck " SIGNRIG_VERSION);
  app.footer(kSigncheckExamples);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(38);
  for (const Command& command : commands) {
    CLI::App& subcommand = *app.add_subcommand(command.name, command.help);
    subcommand.set_version_flag("--version", app.version());
    subcommand.footer("Examples:\n" + command.examples);
    for (const Option& option : command.options) add_option(subcommand, option);
    if (command.trailing == nullptr || argc < 2 || command.name != argv[1]) continue;
    // CLI11 would split an argument such as [a,b].
    char** const dashes = std::find(argv, argv + argc, std::string_view("--"));
    if (dashes == argv + argc) continue;
    command.trailing->assign(dashes + 1, argv + argc);
    if (command.trailing->empty()) throw Error("expected a command after --");
    argc = static_cast<int>(dashes - argv);
  }
  if (!parse_command_line(app, argc, argv)) return ExitStatus::kNothingWrong;
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run();
  }
  std::cerr << app.help();
  return ExitStatus::kCouldNotRun;
}

}  // namespace

ExitStatus run_command_line(std::span<const CommandMaker> makers, int argc, char** argv) {
  try {
    std::vector<Command> commands;
    commands.reserve(makers.size());
    for (const CommandMaker make : makers) commands.push_back(make());
    const ExitStatus status = dispatch(commands, argc, argv);
    if (!std::cout.flush()) throw Error("can't write standard output");
    return status;
  } catch (const std::exception& error) {
    for (const std::string_view line : split(error.what(), '\n')) {
      const bool continues = line.starts_with(' ') || line.starts_with("Try '");
      std::cerr << (continues ? "" : "signcheck: ") << printable(line) << '\n';
    }
    return ExitStatus::kCouldNotRun;
  }
}

}  // namespace signrig::conformance
