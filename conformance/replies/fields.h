// The named things that a capture can check.
#pragma once

#include <span>
#include <string_view>

namespace signrig::conformance {

// How a field is learnt.
enum class Source { kLedQuery, kSignQuery, kSight };

// How its value is written.
enum class FieldKind {
  kPositions,
  kSequence,
  kTimes,
  kYesNo,
  kNumber,
  kNumberOrNone,
  kNumberOrOff,
  kColours,
  kText,
};

struct Field {
  std::string_view name;
  Source source;
  FieldKind kind;
  std::string_view words;
  // A running sequence changes it.
  bool moves = false;
  // The field that this one restates. Where that differs, this adds nothing to a report.
  std::string_view restates = {};
};

constexpr std::size_t kFlasherTimes = 4;
constexpr std::string_view kMatrixField = "matrix";

std::span<const Field> all_fields();
const Field* find_field(std::string_view name);

}  // namespace signrig::conformance
