// How both programs run CLI11. Include it sparingly: CLI11 is slow to compile.
#pragma once

#include <CLI/CLI.hpp>
#include <iostream>
#include <string>
#include <vector>

#include "support/error.h"
#include "support/text.h"

namespace signrig {

// The complaint about the first word that `app`, or the subcommand chosen, had no use for.
inline std::string describe_stray_word(const CLI::App& app) {
  const auto chosen = app.get_subcommands();
  if (app.remaining().empty() && !chosen.empty()) return describe_stray_word(*chosen.front());
  const std::string word = app.remaining().at(0);

  std::vector<std::string> names;
  const bool is_option = word.starts_with('-');
  if (is_option) {
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
  } else {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  return unknown_name(is_option       ? "option"
                      : names.empty() ? "argument"
                                      : "command",
                      word.substr(0, word.find('=')), known);
}

// Returns false if it has printed the help or the version. A mistake throws an Error.
inline bool parse_command_line(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
    return true;
  } catch (const CLI::Success& request) {
    app.exit(request);
    if (!std::cout.flush()) throw Error("can't write standard output");
    return false;
  } catch (const CLI::ParseError& error) {
    const std::string cause = app.remaining(true).empty() ? error.what() : describe_stray_word(app);
    throw Error(cause + "\nTry '" + app.get_name() + " --help'.");
  }
}

}  // namespace signrig
