// Knocks until a device answers.
#pragma once

#include <functional>
#include <string>

#include "conformance/probe/interview.h"

namespace signrig::conformance {

struct Contact {
  Knock knock;
  std::string answer;
  // Other knocks went first, which fw2 shows as an error.
  bool was_disturbed = false;
};

// Repeats the knocks that fit the expectation for `boot_time`, and then tries every knock once.
// `on_knock` is told of each.
std::optional<Contact> search(Interview& interview, const Expectation& expected, Time boot_time,
                              const std::function<void(Knock)>& on_knock);

}  // namespace signrig::conformance
