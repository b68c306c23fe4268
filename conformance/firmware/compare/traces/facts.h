// A trace as separate statements, each of which can be held against the same one of another trace.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "conformance/firmware/compare/rounds/round.h"
#include "conformance/firmware/compare/traces/trace.h"

namespace signrig::conformance {

// Those that say more to a reader come first.
enum class Aspect {
  kBreakdown,
  kReplyForm,  // Whether there is a reply, and whether it can be read.
  kField,      // Of a reply; kMatrixField for its picture.
  kLineSpeed,
  kFinalValue,  // Of a gauge, at the end of the stage.
  kNthValue,    // Of the holds that begin in the stage.
  kReplyBytes,
  kUsualLength,  // Of the holds of one value. It doesn't depend on when a blinking began.
  kNthLength,
  kNthStart,
  kAverage,
  kReplyDelay,
  kBootTime,
};

constexpr bool is_about_time(Aspect aspect) {
  return aspect >= Aspect::kUsualLength && aspect != Aspect::kAverage;
}

// What a fact is about.
struct Topic {
  Aspect aspect;
  std::size_t stage;
  Gauge gauge;            // Of a reply, the name is a field's or kReplyField.
  std::size_t index = 0;  // Of the reply or the hold in its stage.
  std::string held = {};  // The value, for kUsualLength.

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a null pointer in the comparison.
  auto operator<=>(const Topic&) const = default;
};

// How many of a round's stages can have had a part in it. A breakdown may come in any.
std::size_t stages_behind(const Topic& topic);

struct Fact {
  std::string text;                         // For a time, the value that it is the time of.
  std::optional<std::int64_t> amount = {};  // If it is measured. Times are in nanoseconds.
  Time since{};                             // From the start of the stage.
  // Another sign must have such a fact too, if its stage lasts so long.
  std::optional<Time> due_by = {};
  // It is of a hold, or comes after one, that a slightly quicker sign would not show at all.
  bool is_borderline = false;
};

struct Facts {
  std::map<Topic, Fact> by_topic;
  std::vector<Time> stage_lengths;  // Of those that were played to their end.

  // Null if there is none.
  const Fact* find(const Topic& topic) const;
};

// The name, in place of kReplyField, of bytes that are no status reply.
constexpr std::string_view kOtherBytes = "bytes";
constexpr std::string_view kNoReply = "no reply";
constexpr std::string_view kUnreadableReply = "no status reply";

// `round` is for the model that the trace is of.
Facts facts_of(const Trace& trace, const Round& round);

// The part of the sign that a topic belongs to.
enum class Symptom { kBreakdown, kReplies, kSettings, kLeds, kMatrix, kSound };
Symptom symptom_of(const Topic& topic);

}  // namespace signrig::conformance
