// Features: the properties of commands and checks by which failures are told apart.
#pragma once

#include <set>
#include <string>

#include "emulator/capture/capture.h"
#include "emulator/traffic/decoded_command.h"

namespace signrig::conformance {

struct Feature {
  enum class Kind {
    kAction,       // What is done: "an image (I)".
    kDetail,       // How: "a transition".
    kMinorDetail,  // Seldom worth naming in a summary: "column 0".
    kCheck,        // What is looked at: "tone".
    kRule,         // What the capture tests: "text.merge".
  };
  // Where among the commands that lead up to a check.
  enum class Place { kAnywhere, kLast, kBeforeLast };

  Kind kind;
  std::string words;
  Place place = Place::kAnywhere;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a null pointer in the comparison.
  auto operator<=>(const Feature&) const = default;
};

using Features = std::set<Feature>;

Features features_of(const decoding::DecodedCommand& decoded);

// Of the query that a check itself sends on the bus.
Features features_of_bus_query(const SignSpec& sign);

// Of a field, or of kMatrixField: its name, and its family.
Features features_of_field(std::string_view name);
// Of all that the step looks at.
Features features_of_check(const Step& check);

Features features_of_rules(const Capture& capture);

}  // namespace signrig::conformance
