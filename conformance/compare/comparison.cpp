#include "conformance/compare/comparison.h"

#include <fmt/core.h>

#include <algorithm>

#include "conformance/compare/capture_writer.h"
#include "conformance/compare/fairness.h"
#include "conformance/compare/shrink.h"
#include "conformance/replies/dialect.h"
#include "support/printable.h"

namespace signrig::conformance {
namespace {

using enum DuelResult::Kind;

constexpr std::size_t kMostUndecidedInARow = 10;

// Codes from every part of each font.
bool fonts_agree(const Sides& sides, Terms terms) {
  terms.same_fonts = true;
  return std::ranges::all_of(
      std::array{"A0\4T...Ag5&Q@kR?w\x1B\4", "A1\4T...Ag5&Q@kR?w\x1B\4", "A2\4T...ABCDabcd\x1B\4"},
      [&](const char* text) {
        const Round sample{{{Link::kUsb, to_bytes(text)}}};
        const auto first = record_round(sample, terms, *sides[0].target, sides[0].model);
        const auto second = record_round(sample, terms, *sides[1].target, sides[1].model);
        return first && second && first->end.reported.matrix == second->end.reported.matrix;
      });
}

Terms agree_terms(const Sides& sides, const CompareOptions& options) {
  Terms terms{{sides[0].model, sides[1].model}, options.boards, options.may_write_eeprom};
  const Duel duel(sides, terms);
  const std::string header = write_capture({}, terms);
  for (const Side& side : sides) {
    if (const auto reason = side.target->refusal(read_capture(header, side.model))) {
      throw Error(fmt::format("{} can't be compared: it {}", side.name, *reason));
    }
  }
  terms.has_sight = sides[0].target->has_sight() && sides[1].target->has_sight();
  terms.has_bus = std::ranges::all_of(terms.models, has_bus) &&
                  duel.both_accept(write_capture({{{Link::kBus, {0x81}}}, 1}, terms));
  terms.same_fonts =
      options.same_fonts || !is_readerboard(sides[0].model.device) || fonts_agree(sides, terms);
  return terms;
}

Round next_round(Dice& dice, const Terms& terms, std::size_t most_commands) {
  const Model grammar = terms.models.at(dice.between(0, 1));
  Round round = generate_round(dice, {grammar, terms.has_bus, terms.boards.value_or(1)});
  for (const Model model : terms.models) {
    const Dialect& dialect = dialect_of(model.protocol);
    if (round.address > dialect.highest_address) *round.address %= kHighestGlobalAddress;
    if (!dialect.has(kBusReplies)) round.asks_on_bus = false;
  }
  if (round.messages.size() > most_commands) round.messages.resize(most_commands);
  for (;;) {
    round = fair_part(round, terms);
    const auto query = first_query(terminated(round, terms), terms);
    if (!query) break;
    round.messages.erase(round.messages.begin() + static_cast<std::ptrdiff_t>(*query));
  }
  if (may_change_settings(round)) round.asks_on_bus = false;
  return round;
}

std::optional<Finding> pin_down(const Round& round, Witness witness, const Duel& duel,
                                const Sides& sides, const CompareOptions& options) {
  const std::size_t lead = witness.passes_on;
  const Round least = shrink_round(round, [&](const Round& smaller) {
    options.on_progress(
        fmt::format("Shrinking a difference: {} commands", smaller.messages.size()));
    DuelResult result = duel.play(smaller, lead);
    if (result.kind == kDifferent) witness = std::move(result.witness);
    return result.kind == kDifferent;
  });
  const std::string text =
      printable(fmt::format("# Found by signcheck compare, with seed {}. It expects what {} does.",
                            options.seed, sides.at(lead).name)) +
      "\nformat   1\n" +
      printable(fmt::format("title    {} differs from {}", sides.at(1 - lead).name,
                            sides.at(lead).name)) +
      "\n" + duel.trim_checks(witness).text();
  auto failure = duel.confirm(text, lead, options.file);
  if (!failure) return std::nullopt;
  return Finding{lead, text, std::move(*failure), least.messages.size()};
}

}  // namespace

Comparison compare_targets(const Sides& sides, const CompareOptions& options) {
  Comparison comparison{agree_terms(sides, options)};
  const Duel duel(sides, comparison.terms);
  Dice dice(options.seed);
  for (std::size_t undecided = 0; comparison.commands < options.count && !comparison.finding;) {
    options.on_progress(fmt::format("[{}/{}] commands", comparison.commands, options.count));
    const Round round = next_round(dice, comparison.terms, options.count - comparison.commands);
    DuelResult result = duel.play(round, 0);
    if (result.kind == kUndecided) result = duel.play(round, 1);
    if (result.kind == kDifferent) {
      comparison.finding = pin_down(round, result.witness, duel, sides, options);
      if (!comparison.finding) result.kind = kUndecided;
    }
    if (result.kind == kUndecided) {
      ++comparison.undecided_rounds;
      if (++undecided < kMostUndecidedInARow) continue;
      throw Error(
          fmt::format("in {} rounds in a row, neither target gave well-formed replies that it "
                      "could repeat; try 'signcheck run' on each",
                      undecided));
    }
    undecided = 0;
    comparison.commands += round.messages.size();
    ++comparison.rounds;
    comparison.rounds_with_picture += result.had_picture ? 1 : 0;
  }
  return comparison;
}

}  // namespace signrig::conformance
