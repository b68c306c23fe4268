// What `record` and `convert` need to be told about the sign that the traffic is for.
#pragma once

#include <optional>
#include <vector>

#include "conformance/cli/command.h"
#include "emulator/bench/sign_spec.h"
#include "emulator/capture/model_set.h"

namespace signrig::conformance {

struct RecordedSign {
  ModelChoice model;
  Link link = Link::kUsb;
  std::optional<std::uint8_t> address;
  int boards = 1;

  // Throws if these don't go together.
  SignSpec spec() const;
};

// --device, --protocol, --address and --boards
void add_recorded_sign_options(std::vector<Option>& options, RecordedSign& sign);

std::optional<Link> link_named(const std::string& name);

// Refuses a number outside the range.
std::uint64_t number_between(const std::string& text, std::uint64_t lowest, std::uint64_t highest);

}  // namespace signrig::conformance
