// Running the compiler and its kin.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.h"

namespace signrig {

// Where a program is on the PATH. If it isn't, the error names the Debian package that has it.
std::filesystem::path find_tool(std::string_view name, std::string_view package);

struct ToolResult {
  bool succeeded = false;
  // Standard output and standard error together.
  std::string output;
};

// Runs it in the C locale, without input, and waits for it.
ToolResult run_tool(const std::filesystem::path& tool, std::vector<std::string> arguments);
// Runs it with our own input and output. Ctrl-C is the tool's until it ends.
void run_on_terminal(Launcher& launcher, const std::filesystem::path& tool,
                     std::vector<std::string> arguments);

}  // namespace signrig
