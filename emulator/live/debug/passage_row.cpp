#include "emulator/live/debug/passage_row.h"

#include "emulator/narration/marquee_narrator.h"
#include "emulator/narration/words.h"

namespace signrig {
namespace {

using narration::Passage;

bool is_for_missing_chip(const Passage& passage, const narration::Narrator& teller) {
  return passage.kind == Passage::Kind::kColumns &&
         !dynamic_cast<const narration::MarqueeNarrator&>(teller).has_chip(passage.at(0));
}

}  // namespace

TrafficRow::Verdict verdict_on(const Passage& passage, const narration::Narrator& teller) {
  using Verdict = TrafficRow::Verdict;
  switch (passage.kind) {
    case Passage::Kind::kCommand: return Verdict::kFine;
    case Passage::Kind::kUnfinished: return Verdict::kUnfinished;
    case Passage::Kind::kBareHeader: return Verdict::kWarning;
    case Passage::Kind::kColumns:
      return passage.length == 1 + firmware::kTileColumns && !is_for_missing_chip(passage, teller)
                 ? Verdict::kFine
                 : Verdict::kWarning;
    case Passage::Kind::kChipCommand:
      return narration::is_reserved(passage.chip_command) ? Verdict::kError : Verdict::kFine;
    default: return Verdict::kError;
  }
}

std::string explain_passage(const Passage& passage, const narration::Narrator& teller) {
  if (passage.kind == Passage::Kind::kUnfinished) {
    if (passage.dialect == nullptr) return "unfinished";
    return "unfinished: the sign waits for " +
           narration::describe(passage.expected, *passage.dialect);
  }
  std::string words = narration::meaning_of(passage);
  if (is_for_missing_chip(passage, teller)) return words + "; no chip has that address";
  if (passage.kind == Passage::Kind::kDropped) return words;
  const std::string consequence = narration::consequence_of(passage);
  if (!consequence.empty()) words += "; the sign " + consequence;
  return words;
}

std::string explain_reply(ByteView reply, Model model) {
  if (model.device == Device::kBriteBlox) return "a chip's version";
  // Neither letter can be part of a bus header.
  const std::size_t start = as_text(reply).find_first_of("LQ");
  if (start == std::string_view::npos) return "no known reply";
  return reply[start] == 'L' ? "the state of the LEDs" : "the sign's settings and state";
}

}  // namespace signrig
