#include "conformance/reports/failure_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "conformance/reports/difference_text.h"
#include "conformance/reports/remark_text.h"
#include "support/byte_notation.h"
#include "support/printable.h"

namespace signrig::conformance {
namespace {

constexpr std::size_t kRulerStep = 8;
constexpr std::size_t kNarrowestPanel = 16;
constexpr std::string_view kRowLabel = "    0  ";
constexpr std::string_view kPanelGap = "   ";

long milliseconds_in(Time time) {
  return std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
}

struct Columns {
  std::size_t first;
  std::size_t count;
};

// The columns that hold anything, from the first difference on if they don't all fit.
Columns columns_to_show(const PictureDifference& pictures, std::size_t room) {
  std::size_t first_wrong = std::string::npos;
  std::size_t first = std::string::npos;
  std::size_t end = 0;
  for (const Picture* picture : {&pictures.expected, &pictures.actual, &pictures.marks}) {
    for (const std::string& row : *picture) {
      first = std::min(first, row.find_first_not_of(".?"));
      end = std::max(end, row.find_last_not_of(".?") + 1);
      first_wrong = std::min(first_wrong, row.find(kWrongPixel));
    }
  }
  const auto round_down = [](std::size_t column) { return column - column % kRulerStep; };
  const std::size_t width = pictures.marks.front().size();
  room = std::max(round_down(room), kNarrowestPanel);
  first = round_down(end - round_down(first) > room ? first_wrong : first);
  const std::size_t count =
      std::min(width, std::clamp(round_down(end + kRulerStep - 1) - first, kNarrowestPanel, room));
  return {std::min(first, width - count), count};
}

std::string draw_pictures(const PictureDifference& pictures, const Style& style) {
  const std::array panels{&pictures.expected, &pictures.actual, &pictures.marks};
  const std::size_t frame = kRowLabel.size() + 2 * kPanelGap.size();
  const auto [first, count] =
      columns_to_show(pictures, (std::max(style.width, frame) - frame) / panels.size());

  std::string ruler;
  for (std::size_t column = first; column < first + count; column += kRulerStep) {
    ruler += fmt::format("{:<{}}", column, kRulerStep);
  }
  const auto heading = [&, width = std::max(count, kRulerStep)](auto left, auto middle,
                                                                auto right) {
    return fmt::format("{:{}}{:{}}{}{:{}}{}{}\n", "", kRowLabel.size(), left, width, kPanelGap,
                       middle, width, kPanelGap, right);
  };
  std::string text = heading("expected", "actual", "differs");
  text += heading(ruler, ruler, ruler.substr(0, ruler.find_last_not_of(' ') + 1));

  for (std::size_t row = 0; row < pictures.marks.size(); ++row) {
    const auto is_empty = [row](const Picture* panel) {
      return (*panel)[row].find_first_not_of(".?") == std::string::npos;
    };
    if (std::ranges::all_of(panels, is_empty)) continue;
    text += fmt::format("    {}  ", row);
    for (const Picture* panel : panels) {
      for (std::size_t column = first; column < first + count; ++column) {
        const std::string pixel(1, (*panel)[row][column]);
        const bool is_wrong = pictures.marks[row][column] == kWrongPixel;
        text += is_wrong ? style.paint(Ink::kReverse, pixel) : pixel;
      }
      if (panel != panels.back() && count < kRulerStep) text.append(kRulerStep - count, ' ');
      text += panel == panels.back() ? "\n" : kPanelGap;
    }
  }
  return text;
}

std::string describe_traffic(std::span<const Transfer> traffic, const Style& style, Detail detail) {
  constexpr std::size_t kRoomForBytes = 40;
  const std::size_t most = detail == Detail::kBrief ? 5 : 40;
  std::vector<const Transfer*> shown;
  for (const Transfer& transfer : traffic) {
    const bool is_lone_terminator = transfer.bytes == Bytes{kEot} && transfer.words.empty();
    if (!is_lone_terminator || detail == Detail::kFull) shown.push_back(&transfer);
  }
  std::string text;
  const std::size_t left_out = shown.size() > most + 1 ? shown.size() - most : 0;
  if (left_out > 0) text += fmt::format("  {:>9}  {} earlier transfers\n", "...", left_out);
  for (const Transfer* transfer : std::span(shown).subspan(left_out)) {
    const std::string line = fmt::format(
        "{:>6} ms  {}  {:{}}  {}", milliseconds_in(transfer->time), name_direction(*transfer),
        spell_transfer(*transfer, kRoomForBytes), kRoomForBytes,
        style.paint(Ink::kFaint, printable(transfer->words.substr(0, 70))));
    text += "  " + line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

}  // namespace

std::string describe_rule(const std::string& name, const CaptureResult& result,
                          const Catalogue& catalogue) {
  const auto found = catalogue.find(name);
  if (found == catalogue.end()) return fmt::format("{} ({})", name, name_of(result.level));
  const Rule& rule = found->second;
  const std::string section = section_for(rule, result.model.protocol);
  return fmt::format("{} ({}{}{}): {}", name, name_of(std::max(rule.level, result.level)),
                     section.empty() ? "" : "; guide: ", section, rule.text);
}

std::string spell_transfer(const Transfer& transfer, std::size_t room) {
  const ByteView bytes = transfer.bytes;
  std::string text = bytes.empty() ? "" : format_bytes(bytes);
  for (std::size_t kept = std::min(bytes.size(), room); text.size() > room && kept > 2; --kept) {
    text =
        fmt::format("{} ... {}", format_bytes(bytes.first(kept - 2)), format_bytes(bytes.last(2)));
  }
  return text;
}

std::string name_direction(const Transfer& transfer) {
  if (transfer.bytes.empty()) return "     ";
  return fmt::format("{} {}", transfer.connector.link == Link::kBus ? "bus" : "usb",
                     transfer.is_reply ? '<' : '>');
}

std::string failure_headline(const Failure& failure) {
  const Mismatch& mismatch = failure.mismatch;
  if (mismatch.fields.empty()) return describe_picture(*mismatch.picture);
  const DifferenceText first = text_of(mismatch.fields.front());
  if (mismatch.first<FirmwareFault>() != nullptr) return printable(first.words);
  return printable(
      fmt::format("{} (expected {}, actual {})", first.words, first.expected, first.actual));
}

std::string describe_failure(const CaptureResult& result, const Style& style,
                             const Catalogue& catalogue, Detail detail) {
  const Failure& failure = *result.failure;
  std::string label = style.paint(Ink::kRed, "FAIL");
  if (result.verdict == Verdict::kNoted) label = style.paint(Ink::kYellow, "NOTE");
  if (result.verdict == Verdict::kKnown) label = style.paint(Ink::kYellow, "KNOWN");
  std::string text =
      fmt::format("{} {}{}\n", label, style.paint(Ink::kBold, printable(to_string(failure.where))),
                  result.title.empty() ? "" : ": " + printable(result.title));
  if (failure.where.file != result.file) text += "  in    " + printable(result.file) + "\n";
  for (const std::string& rule : result.rules) {
    text += "  rule  " + printable(describe_rule(rule, result, catalogue)) + "\n";
  }
  if (!result.known_reason.empty()) text += "  known " + printable(result.known_reason) + "\n";
  if (result.news == News::kOtherFailure && result.verdict != Verdict::kKnown)
    text += "  not a known failure, since the list has other ones for this capture\n";
  if (result.news == News::kPassedInBaseline)
    text += "  not a known failure, since it passed in the baseline\n";
  if (!result.unlisted_rules.empty()) {
    text += printable(fmt::format("  not a known failure, since it also checks {}",
                                  fmt::join(result.unlisted_rules, ", "))) +
            "\n";
  }
  text += fmt::format("  on    {}, at {} ms, {} ms after the last command\n", name_of(result.model),
                      milliseconds_in(failure.time), milliseconds_in(failure.since_command));
  if (result.replays > 0 && detail == Detail::kFull)
    text += fmt::format("  tried {} times\n", result.replays + 1);
  if (!failure.hint.empty()) text += "  hint  " + printable(failure.hint) + "\n";
  text += describe_traffic(failure.traffic, style, detail);
  Mismatch mismatch = failure.mismatch;
  if (detail == Detail::kBrief && mismatch.fields.size() > 2) mismatch.fields.resize(2);
  text += describe_mismatch(mismatch, style);
  for (const Remark& remark : failure.remarks) {
    text += "  in the simulation, " + printable(describe_remark(remark)) + "\n";
  }
  return text;
}

std::string describe_mismatch(const Mismatch& mismatch, const Style& style) {
  std::string text;
  for (const Difference& difference : mismatch.fields) {
    const DifferenceText wrong = text_of(difference);
    const std::string_view field = field_of(difference);
    if (field == kFirmwareField) {
      text += "  " + style.paint(Ink::kRed, printable(wrong.words)) + "\n";
      continue;
    }
    text += fmt::format("  {}{}\n    expected  {}\n    actual    {}\n", printable(wrong.words),
                        field == kReplyField ? "" : fmt::format(" [{}]", field),
                        style.paint(Ink::kGreen, printable(wrong.expected)),
                        style.paint(Ink::kRed, printable(wrong.actual)));
  }
  if (const auto& pictures = mismatch.picture) {
    text += "  " + describe_picture(*pictures) + "\n" + draw_pictures(*pictures, style);
  }
  return text;
}

}  // namespace signrig::conformance
