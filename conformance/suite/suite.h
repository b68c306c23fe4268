// The captures and rules that a command line selects.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "conformance/capture/capture.h"
#include "conformance/rules/rule.h"
#include "emulator/capture/model_set.h"

namespace signrig::conformance {

struct Selection {
  std::vector<std::filesystem::path> paths;  // None means the shipped suite.
  std::vector<std::string> rules;            // Names, dotted prefixes or globs. None means all.
  ModelChoice model;
};

struct Suite {
  std::vector<Capture> captures;      // One for each file and model.
  Catalogue catalogue;                // Every rule in reach, selected or not.
  std::set<std::string> own_rules;    // The selected ones among those in the selected folders.
  std::set<std::string> named_rules;  // By any capture that was read, selected or not.
};

// Reads every file before it gives up, so that its Error lists all the bad ones.
Suite load_suite(const Selection& selection);

// For a sign that is still to be probed: throws that Error now if it would come whatever the model.
void check_files(const Selection& selection);

bool selects_rule(const Selection& selection, const std::string& rule);

// A reading only if it has rules and they all are.
Level level_of(const Capture& capture, const Catalogue& catalogue);

}  // namespace signrig::conformance
