// The firmware has said that something is wrong. These find the likeliest reason.
#include <fmt/core.h>

#include <algorithm>

#include "conformance/lint/passage_checks.h"
#include "emulator/narration/addressing.h"
#include "emulator/narration/words.h"
#include "firmware-core/base/ascii.h"
#include "firmware-core/protocol/bus_receiver.h"

namespace signrig::conformance::lint {
namespace {

using firmware::Fault;
using firmware::Field;
using firmware::Operation;
using narration::consequence_of;
using narration::meaning_of;
using narration::name_byte;

// In the narrator's own words, with a fix.
template <typename Fix>
void report_as_told(Check check, std::uint64_t variant, const Passage& passage,
                    const Reporter& reporter, Fix fix) {
  reporter.report(check, variant, passage, passage.mark, [&] {
    return Advice{meaning_of(passage), consequence_of(passage), fix()};
  });
}

bool is_line_ending(std::uint8_t byte) {
  return byte == '\n' || byte == '\r';
}

bool is_in_string(const Passage& passage) {
  return passage.expected.field == Field::kString || passage.expected.field == Field::kMorseText;
}

// Whether something other than the command's own bytes ended it.
bool is_ended_early(const Passage& passage) {
  return passage.kind == Passage::Kind::kUnfinished || passage.fault == Fault::kCutShort ||
         passage.culprit == kEot;
}

std::optional<std::uint64_t> find_closing_dollar(const Passage& passage) {
  if (!is_in_string(passage) || !is_ended_early(passage)) return {};
  std::uint64_t last = passage.mark - 1;
  while (last > 0 && is_line_ending(passage.at(last))) --last;
  return passage.at(last) == '$' ? std::optional(last) : std::nullopt;
}

// No field takes a byte from 80 up, and in a string such an escape swallows the ESC.
std::optional<std::uint64_t> find_bare_tilde(const Passage& passage) {
  if (passage.link != Link::kBus || passage.fault == Fault::kTooLong) return {};
  std::uint64_t place = passage.mark - 1;
  if (is_in_string(passage) && is_ended_early(passage) && passage.at(place) == kEsc) --place;
  if (passage.at(place) != firmware::kSetTopBit) return {};
  std::uint64_t quotes = 0;
  while (quotes < place && passage.at(place - 1 - quotes) == firmware::kTakeLiterally) ++quotes;
  return quotes % 2 == 0 ? std::optional(place) : std::nullopt;
}

// A name of two bytes that this sign reads as a shorter one with a bad value.
bool is_longer_name(const Passage& passage, std::size_t name) {
  firmware::Syntax syntax;
  return passage.mark == name + 1 && passage.culprit != 0 &&
         firmware::find_syntax(passage.at(name), passage.culprit, syntax);
}

std::string fix_for_unknown(const Passage& passage) {
  firmware::Syntax syntax;
  const std::uint8_t upper = firmware::to_upper(passage.culprit);
  if (firmware::find_syntax(upper, 0, syntax) && passage.dialect->has(syntax.needs)) {
    return fmt::format("commands are upper case: if {} is meant, send that", name_byte(upper));
  }
  if (passage.culprit == kEot) return "this revision has no terminator: leave out the ^D";
  if (passage.culprit >= firmware::kTopBit)
    return "headers are for the bus: on USB, send the command alone";
  return "start with a command's letter; text goes inside T or <";
}

std::string fix_for_cut(const Passage& passage) {
  if (is_in_string(passage) && passage.expected.control == 0) return "end the string with ESC (1B)";
  if (passage.expected.field == Field::kPlanes) return "end every plane with $, even an empty one";
  if (passage.expected.field == Field::kLedList) return "end the list with $";
  return "send " + narration::describe(passage.expected, *passage.dialect) + " first";
}

void check_dropped(const Passage& passage, const Reporter& reporter) {
  const std::size_t name = narration::name_index(passage);
  const auto field = variant_of(passage.at(name), passage.expected.field, passage.expected.control);
  const auto report = [&](Check check, std::uint64_t variant, auto fix) {
    report_as_told(check, variant, passage, reporter, fix);
  };
  const auto unsupported = [] {
    return "leave it out, or name the sign's model with --device and --protocol";
  };
  switch (passage.fault) {
    case Fault::kUnknownCommand:
      if (!is_line_ending(passage.culprit)) {
        return report(Check::kUnknownCommand, passage.culprit,
                      [&] { return fix_for_unknown(passage); });
      }
      return report(Check::kStrayLineEnding, 0, [] {
        return "send no line ending: use printf, not echo, and write, not println";
      });
    case Fault::kUnsupportedCommand:
      return report(Check::kUnsupportedCommand, passage.culprit, unsupported);
    case Fault::kUsbOnly:
      return report(Check::kUsbOnlyCommand, passage.culprit,
                    [] { return "send it to the sign's USB port"; });
    case Fault::kTooLong:
      return report(Check::kTooLong, field,
                    [] { return "shorten it, or split it into several commands"; });
    case Fault::kCutShort:
      return report(Check::kCutShort, field, [&] { return fix_for_cut(passage); });
    default: break;
  }
  if (is_longer_name(passage, name)) {
    return reporter.report(Check::kUnsupportedCommand,
                           variant_of(passage.at(name), passage.culprit), passage, name, [&] {
                             return Advice{
                                 fmt::format("'{}' is a command of another device or revision",
                                             as_text(passage.bytes.subspan(name, 2))),
                                 consequence_of(passage), unsupported()};
                           });
  }
  report(Check::kBadValue, variant_of(field, passage.culprit), [&] {
    if (passage.culprit == kEot) return fix_for_cut(passage) + "; ^D ends nothing here";
    const bool is_binary =
        passage.culprit < ' ' && !is_line_ending(passage.culprit) && passage.culprit != kEsc;
    return "send " + narration::describe(passage.expected, *passage.dialect) + " there" +
           (is_binary ? "; a number travels as its value plus 48" : "");
  });
}

std::string fix_for_swallowed(const Passage& passage) {
  if (passage.link == Link::kBus) return "put a header before every command";
  const std::string_view rest =
      as_text(passage.bytes).substr(std::min(passage.mark, passage.bytes.size()));
  for (const std::string_view spelling : {"^D", "\\x04", "\\004", "\\4"}) {
    if (rest.starts_with(spelling))
      return fmt::format("send the one byte 04, not the characters {}", spelling);
  }
  return "send ^D (04) after every command";
}

void check_surplus(const Passage& passage, const Reporter& reporter) {
  const Operation operation = passage.command->operation;
  const bool is_image = operation == Operation::kImage;
  const ByteView rest = passage.bytes.subspan(std::min(passage.mark, passage.bytes.size()));
  const bool is_filler =
      std::ranges::all_of(rest, [](auto byte) { return byte <= ' ' || byte == '$'; });
  const bool is_planes =
      is_image && std::ranges::count(rest, '$') + std::ranges::count(rest, kEsc) > 0 &&
      std::ranges::all_of(rest, [](auto byte) {
        return byte <= ' ' || byte == '$' || firmware::decode_hex(byte) != firmware::kInvalid;
      });
  const bool is_ended = passage.link == Link::kBus || passage.at(passage.length - 1) == kEot;
  if (passage.length > passage.bytes.size() || !is_ended || (!is_filler && !is_planes)) {
    const Check check =
        passage.link == Link::kBus ? Check::kMissingHeader : Check::kMissingTerminator;
    return report_as_told(check, 0, passage, reporter, [&] { return fix_for_swallowed(passage); });
  }
  reporter.report(
      Check::kIgnoredBytes, variant_of(is_planes, is_planes ? 0 : passage.at(passage.mark)),
      passage, passage.mark, [&] {
        if (is_planes) {
          return Advice{fmt::format("the image has more planes than the {} that this sign takes",
                                    passage.dialect->planes_taken.count),
                        "draws the first, and ignores the others",
                        "leave them out, or check --protocol"};
        }
        return Advice{name_byte(passage.at(passage.mark)) + " follows a complete command",
                      "ignores it", "leave it out"};
      });
}

void check_bare_header(const Passage& passage, const Reporter& reporter) {
  if (passage.length == 1) {
    return report_as_told(Check::kIgnoredBytes, variant_of(2, 0), passage, reporter,
                          [] { return "leave it out"; });
  }
  report_as_told(Check::kCutShort, 0, passage, reporter, [] {
    return "give the count of addresses, then that many addresses, then the command";
  });
}

}  // namespace

bool is_broken_string(const Passage& passage) {
  return passage.link == Link::kBus && passage.kind == Passage::Kind::kDropped &&
         passage.fault == Fault::kCutShort && is_in_string(passage);
}

void report_unescaped_high_byte(const Passage& passage, const Reporter& reporter) {
  Bytes bytes(passage.bytes.begin(), passage.bytes.end());
  bytes.push_back(passage.culprit);
  Passage shown = passage;
  shown.bytes = bytes;
  reporter.report(Check::kUnescapedHighByte, passage.culprit, shown, passage.mark, [&] {
    return Advice{name_byte(passage.culprit) + " is inside a command, unescaped",
                  "takes it for a header, and drops the command",
                  fmt::format("send it as 7E {:02X}", passage.culprit - firmware::kTopBit)};
  });
}

void check_refusal(const Passage& passage, const Reporter& reporter) {
  switch (passage.kind) {
    case Passage::Kind::kSurplus: return check_surplus(passage, reporter);
    case Passage::Kind::kBareHeader: return check_bare_header(passage, reporter);
    case Passage::Kind::kUnterminated:
      return report_as_told(Check::kNoFinalTerminator, 0, passage, reporter,
                            [] { return "send ^D (04) after every command"; });
    default: break;
  }
  if (const auto tilde = find_bare_tilde(passage)) {
    return reporter.report(Check::kUnescapedTilde, 0, passage, *tilde, [&] {
      return Advice{"'~' is not escaped",
                    "sets the top bit of the next byte, and so loses the command",
                    "on the bus, send '~' as 7F 7E"};
    });
  }
  if (const auto dollar = find_closing_dollar(passage)) {
    return reporter.report(Check::kDollarForEsc, 0, passage, *dollar, [] {
      return Advice{"'$' doesn't end a string",
                    "takes it for text, waits for ESC, and never runs the command",
                    "end the string with ESC (1B)"};
    });
  }
  if (passage.kind == Passage::Kind::kDropped) return check_dropped(passage, reporter);
  report_as_told(Check::kUnfinishedCommand, 0, passage, reporter,
                 [&] { return fix_for_cut(passage) + ", and flush the port before closing it"; });
}

}  // namespace signrig::conformance::lint
