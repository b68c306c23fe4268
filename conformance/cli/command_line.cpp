#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "conformance/cli/command.h"
#include "support/error.h"
#include "support/printable.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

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
  if (!option.needs.empty()) added->needs(option.needs);
}

// CLI11 would only say that it was not expected.
void reject_extras(const CLI::App& app) {
  const std::vector<std::string> extras = app.remaining();
  if (extras.empty() || extras.front() == "--") return;
  const bool is_option = extras.front().starts_with('-');
  std::vector<std::string> names;
  if (is_option) {
    for (const CLI::Option* option : app.get_options()) {
      if (option->nonpositional()) names.push_back(option->get_name());
    }
  } else {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  }
  throw Error(unknown_name(is_option ? "option" : "command", extras.front(),
                           std::vector<std::string_view>(names.begin(), names.end())));
}

ExitStatus dispatch(std::span<const Command> commands, int argc, char** argv) {
  CLI::App app("Checks serial LED signs against their protocol.", "signcheck");
  app.set_version_flag("--version", "signcheck " SIGNRIG_VERSION);
  app.require_subcommand(0, 1)->allow_extras();
  app.get_formatter()->column_width(38);
  for (const Command& command : commands) {
    CLI::App& subcommand = *app.add_subcommand(command.name, command.help);
    subcommand.footer("Examples:\n" + command.examples);
    for (const Option& option : command.options) add_option(subcommand, option);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::kNothingWrong;
  }
  reject_extras(app);
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    reject_extras(*app.get_subcommand(command.name));
    return command.run();
  }
  std::cerr << app.help();
  return ExitStatus::kCouldNotRun;
}

}  // namespace

ExitStatus run_command_line(std::span<const Command> commands, int argc, char** argv) {
  try {
    const ExitStatus status = dispatch(commands, argc, argv);
    if (!std::cout.flush()) throw Error("can't write to standard output");
    return status;
  } catch (const std::exception& error) {
    for (const std::string_view line : split(error.what(), '\n')) {
      std::cerr << (line.starts_with(' ') ? "" : "signcheck: ") << printable(line) << '\n';
    }
    return ExitStatus::kCouldNotRun;
  }
}

}  // namespace signrig::conformance
