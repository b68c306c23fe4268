// Options that several subcommands take. Each writes to what it is given, which must outlive it.
#pragma once

#include <string>
#include <vector>

#include "conformance/cli/command.h"
#include "conformance/suite/suite.h"
#include "conformance/targets/port/port_options.h"

namespace signrig::conformance {

Option::Reader store_path(std::string& path);

void add_selection_options(std::vector<Option>& options, Selection& selection);
void add_port_options(std::vector<Option>& options, PortOptions& port);

}  // namespace signrig::conformance
