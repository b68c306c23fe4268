// How what a sign did differs from what a capture says.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/replies/observation.h"

namespace signrig::conformance {

struct Difference {
  std::string field;  // A field's name, or "reply".
  std::string words;
  std::string expected;
  std::string actual;
};

struct PictureDifference {
  std::string words;
  Picture expected;
  Picture actual;
  Picture marks;  // kWrongPixel where they differ, dark elsewhere.
};

constexpr char kWrongPixel = 'X';

struct Mismatch {
  std::vector<Difference> fields;
  std::optional<PictureDifference> picture;

  bool empty() const { return fields.empty() && !picture; }
};

}  // namespace signrig::conformance
