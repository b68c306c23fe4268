#include "conformance/firmware/baselines/sighting.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "emulator/capture/writer.h"
#include "support/byte_notation.h"
#include "support/printable.h"
#include "support/stable_hash.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

std::string checksum_of(std::string_view text) {
  return fmt::format("checksum {:08x}", static_cast<std::uint32_t>(stable_hash(text)));
}

// One short line that still differs wherever the texts do.
std::string as_short_line(std::string_view text) {
  constexpr std::size_t kLongestLine = 80;
  constexpr std::size_t kKept = 56;
  const std::string line = single_spaced(text);
  if (line.size() <= kLongestLine) return single_spaced(printable(line));
  return single_spaced(printable(line.substr(0, kKept)) + " ... " + checksum_of(line));
}

std::string_view word_for(ReplyFault::Kind kind) {
  using enum ReplyFault::Kind;
  switch (kind) {
    case kMissing: return "missing";
    case kCutOff: return "cut-off";
    case kEndless: return "endless";
    case kUnasked: return "unasked";
    case kWrongHeader: return "wrong-header";
    case kMalformed: return "malformed";
    case kWrongBytes: return "wrong-bytes";
    case kSwallowed: return "swallowed";
    case kBusy: return "busy";
    case kAfterWindow: return "late";
  }
  return {};
}

std::string_view word_for(FirmwareFault::Kind kind) {
  using enum FirmwareFault::Kind;
  switch (kind) {
    case kCrash: return "crash";
    case kRestart: return "restart";
    case kHang: return "hang";
    case kExit: return "exit";
    case kNotSimulated: return "not-simulated";
    case kWrongSpeed: return "wrong-speed";
    case kWrongFormat: return "wrong-format";
    case kMute: return "mute";
  }
  return {};
}

// A whole reply may hold the firmware's version, which the next release changes.
ByteView telling_bytes(const ReplyFault& fault) {
  using enum ReplyFault::Kind;
  constexpr std::size_t kStartOfReply = 8;
  if (fault.malformation) return fault.malformation->found;
  if (fault.kind == kWrongBytes) return fault.actual;
  if (fault.kind != kUnasked && fault.kind != kWrongHeader) return {};
  return ByteView(fault.actual).first(std::min(fault.actual.size(), kStartOfReply));
}

struct FoundText {
  std::string operator()(const WrongValue& wrong) const {
    return fmt::format("{} {}", wrong.field->name, wrong.actual.value_or("unreported"));
  }
  std::string operator()(const NoChange& /*the step names the fields*/) const {
    return "no-change";
  }
  std::string operator()(const ReplyFault& fault) const {
    const ByteView bytes = telling_bytes(fault);
    return fmt::format("reply {} {} {}", name_of(fault.link), word_for(fault.kind),
                       bytes.empty() ? "" : format_bytes(bytes));
  }
  // Addresses and lines move with every edit of the firmware, but its functions mostly stay.
  std::string operator()(const FirmwareFault& fault) const {
    std::string text = fmt::format("firmware {}", word_for(fault.kind));
    if (fault.uart)
      return fmt::format("{} {} {}", text, fault.uart->speed, fault.uart->frame_format);
    const bool has_function = fault.place && !fault.place->calls.empty();
    return has_function ? text + " " + fault.place->calls.front().function : text;
  }
  // Only the wrong pixels count: the others may be any that the capture allows.
  std::string operator()(const PictureDifference& picture) const {
    std::string wrong;
    for (std::size_t row = 0; row < picture.marks.size(); ++row) {
      for (std::size_t column = 0; column < picture.marks[row].size(); ++column) {
        if (picture.marks[row][column] != kWrongPixel) continue;
        wrong += fmt::format("{},{}{}", column, row, picture.actual[row][column]);
      }
    }
    return fmt::format("picture {} {} wrong, {}",
                       picture.source == PictureSource::kShown ? "shown" : "reported",
                       picture.wrong_pixels(), checksum_of(wrong));
  }
};

bool is_same_finding(std::string_view listed, std::string_view seen) {
  constexpr std::uint64_t kLevelMargin = 24;
  constexpr std::uint64_t kToneParts = 100;
  if (listed == seen) return true;
  const auto first = split(listed, ' ');
  const auto second = split(seen, ' ');
  if (first.size() != 2 || second.size() != 2 || first[0] != second[0]) return false;
  const Field* field = find_field(first[0]);
  if (field == nullptr || field->source != Source::kSight || field->name == "lights.lit" ||
      field->kind == FieldKind::kPositions) {
    return false;
  }
  const auto one = parse_number(first[1]);
  const auto other = parse_number(second[1]);
  if (!one || !other) return false;
  const std::uint64_t margin = field->name == "tone" ? *one / kToneParts + 1 : kLevelMargin;
  return std::max(*one, *other) - std::min(*one, *other) <= margin;
}

// Gives `after` and `step`.
Sighting name_step(const Capture& capture, std::size_t index) {
  std::vector<Sighting> names;
  std::string after;
  for (const Step& next : std::span(capture.steps).first(index + 1)) {
    const std::string text = as_short_line(step_text(next.action, capture));
    names.push_back({after, text, {}});
    const auto* send = std::get_if<step::Send>(&next.action);
    if (send != nullptr ? send->is_command : is_any_of<step::Power>(next.action)) after = text;
  }
  Sighting name = names.back();
  const auto count =
      std::ranges::count_if(names, [&](const Sighting& each) { return each.is_at_step_of(name); });
  if (count > 1) name.step += fmt::format(" ({})", count);
  return name;
}

}  // namespace

bool Sighting::covers(const Sighting& seen) const {
  return is_at_step_of(seen) &&
         (found.empty() || std::ranges::equal(found, seen.found, is_same_finding));
}

Sighting sighting_of(const Capture& capture, const Failure& failure) {
  Sighting sighting = name_step(capture, failure.step);
  for (const Difference& difference : failure.mismatch.fields) {
    // Only a simulation can add why a reply is wrong, and it does so after the verdict.
    if (std::holds_alternative<FirmwareFault>(difference) && !failure.is_fatal) continue;
    sighting.found.push_back(as_short_line(std::visit(FoundText(), difference)));
  }
  if (failure.mismatch.picture) sighting.found.push_back(FoundText()(*failure.mismatch.picture));
  return sighting;
}

std::string single_spaced(std::string_view text) {
  std::string result;
  bool is_quoted = false;
  bool is_escaped = false;
  for (const char c : trim(text)) {
    if (c == '"' && !is_escaped) is_quoted = !is_quoted;
    is_escaped = c == '\\' && !is_escaped;
    if (is_quoted || std::isspace(static_cast<unsigned char>(c)) == 0) {
      result += c;
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  return result;
}

}  // namespace signrig::conformance
