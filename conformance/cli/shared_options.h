// Options that several subcommands take. Each writes to what it is given, which must outlive it.
#pragma once

#include <string>
#include <vector>

#include "conformance/cli/choose_target.h"
#include "conformance/cli/command.h"
#include "conformance/firmware/suite/suite.h"

namespace signrig::conformance {

Option::Reader store_path(std::string& path);

// A file, and the option that names it.
struct NamedFile {
  std::string option;
  std::string path = {};  // Empty if the option was not given.
};

Option file_option(NamedFile& file, std::string help);
bool is_same_file(const NamedFile& one, const NamedFile& other);
// Throws if two options name one file.
void require_different(const NamedFile& one, const NamedFile& other);

// A line on standard output, for PortOptions::say.
void print_news(const std::string& news);

void add_selection_options(std::vector<Option>& options, Selection& selection);
// Those that steer the search for a sign on a port.
void add_search_options(std::vector<Option>& options, PortOptions& port);
void add_port_options(std::vector<Option>& options, PortOptions& port);
// Those of a port, and the ones that choose any other target.
void add_firmware_options(std::vector<Option>& options, const std::vector<FirmwareOption>& more);
void add_target_options(std::vector<Option>& options, TargetOptions& target);
Option jobs_option(int& jobs);

}  // namespace signrig::conformance
