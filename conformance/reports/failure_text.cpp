#include "conformance/reports/failure_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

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

}  // namespace

std::string failure_headline(const Failure& failure) {
  const Mismatch& mismatch = failure.mismatch;
  if (mismatch.fields.empty()) return mismatch.picture->words;
  const Difference& first = mismatch.fields.front();
  if (first.field == kFirmwareField) return printable(first.words);
  return printable(
      fmt::format("{} (expected {}, actual {})", first.words, first.expected, first.actual));
}

std::string describe_failure(const CaptureResult& result, const Style& style) {
  const Failure& failure = *result.failure;
  std::string label = style.paint(Ink::kRed, "FAIL");
  if (result.verdict == Verdict::kNoted) label = style.paint(Ink::kYellow, "NOTE");
  if (result.verdict == Verdict::kKnown) label = style.paint(Ink::kYellow, "KNOWN");
  std::string text =
      fmt::format("{} {}{}\n", label, style.paint(Ink::kBold, printable(to_string(failure.where))),
                  result.title.empty() ? "" : ": " + printable(result.title));
  if (failure.where.file != result.file) text += "  in    " + printable(result.file) + "\n";
  if (!result.rules.empty()) {
    text += printable(fmt::format("  rule  {} ({})", fmt::join(result.rules, ", "),
                                  name_of(result.level))) +
            "\n";
  }
  if (!result.known_reason.empty()) text += "  known " + printable(result.known_reason) + "\n";
  if (!result.unlisted_rules.empty()) {
    text += printable(fmt::format("  not a known failure, since it also checks {}",
                                  fmt::join(result.unlisted_rules, ", "))) +
            "\n";
  }
  text += fmt::format("  on    {}, at {} ms, {} ms after the last command\n", name_of(result.model),
                      milliseconds_in(failure.time), milliseconds_in(failure.since_command));
  if (result.replays > 0) text += fmt::format("  tried {} times\n", result.replays + 1);
  if (!failure.hint.empty()) text += "  hint  " + printable(failure.hint) + "\n";
  return text + describe_mismatch(failure.mismatch, style);
}

std::string describe_mismatch(const Mismatch& mismatch, const Style& style) {
  std::string text;
  for (const Difference& wrong : mismatch.fields) {
    if (wrong.field == kFirmwareField) {
      text += "  " + style.paint(Ink::kRed, printable(wrong.words)) + "\n";
      continue;
    }
    text += fmt::format("  {}{}\n    expected  {}\n    actual    {}\n", printable(wrong.words),
                        wrong.field == "reply" ? "" : " [" + wrong.field + "]",
                        style.paint(Ink::kGreen, printable(wrong.expected)),
                        style.paint(Ink::kRed, printable(wrong.actual)));
  }
  if (const auto& pictures = mismatch.picture) {
    text += "  " + pictures->words + "\n" + draw_pictures(*pictures, style);
  }
  return text;
}

}  // namespace signrig::conformance
