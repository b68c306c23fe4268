#pragma once

#include <compare>
#include <cstddef>
#include <string>

#include "support/bytes.h"

namespace signrig::conformance {

// Where and why a reply can't be decoded.
struct Malformation {
  enum class Part {
    kLiteral,  // `letters` has it.
    kEnd,
    kModel,
    kEeprom,
    kSpeaker,
    kSettings,
    kLed,  // `index` is the LED, and `letters` are its codes.
    kFlasherTime,
    kRunFlag,  // `letters` are the two flags.
    kPosition,
    kPositionInSequence,  // `index` is the number of steps.
    kStep,
    kMatrixDimmer,
    kLedDimmer,  // `index` is the LED.
    kColumn,     // `index` is the column, and `plane` counts from 0.
  };
  // Whose flag, position or step it is.
  enum class Sequence { kFlasher, kStrober };

  // What should have stood there. It is the same in all replies that one defect spoils.
  struct Expected {
    Part part = Part::kEnd;
    std::string letters = {};
    std::size_t index = 0;
    int plane = 0;
    Sequence sequence = Sequence::kFlasher;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a null pointer in the comparison.
    auto operator<=>(const Expected&) const = default;
  };

  std::size_t offset = 0;
  Expected expected;
  Bytes found;  // Empty at the end of the reply.

  bool operator==(const Malformation&) const = default;
};

// As the names of its fields begin.
inline std::string sequence_name(Malformation::Sequence sequence) {
  return sequence == Malformation::Sequence::kFlasher ? "flasher" : "strober";
}

}  // namespace signrig::conformance
