#include "emulator/render/terminal_frame.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "support/printable.h"
#include "support/text_encoding.h"

namespace signrig {
namespace {

using Lines = std::vector<std::string>;

constexpr std::size_t kWarningsShown = 3;

// Select Graphic Rendition parameters.
constexpr std::string_view kNormalText = "0";
constexpr std::string_view kBoldText = "1";
constexpr std::string_view kYellowText = "33";

// Removes a line's worth from `text`, ending at a space if it has one.
std::string_view take_line(std::string_view& text, std::size_t columns) {
  std::string_view rest = text;
  for (std::size_t count = 0; count < columns && !rest.empty(); ++count) take_character(rest);
  std::size_t length = text.size() - rest.size();
  if (const std::size_t space = text.rfind(' ', length);
      !rest.empty() && space != std::string_view::npos) {
    length = space;
    rest = text.substr(space + 1);
  }
  return std::exchange(text, rest).substr(0, length);
}

void add_text(Lines& lines, std::string_view text, std::string_view look, const FrameStyle& style) {
  while (!text.empty()) {
    const std::string_view line = take_line(text, std::max<std::size_t>(style.columns, 1));
    lines.push_back(style.colour ? fmt::format("\x1b[{}m{}\x1b[0m", look, line)
                                 : std::string(line));
  }
}

void add_sign(Lines& lines, const SignView& sign, bool has_bus, const FrameStyle& style) {
  const std::string title = fmt::format("{}  {}  {}", printable(sign.name), name_of(sign.model),
                                        describe_links(sign, has_bus));
  lines.emplace_back();
  add_text(lines, title, kBoldText, style);
  const Lines rows =
      style.colour ? coloured_rows(sign.appearance, *style.colour) : letter_rows(sign.appearance);
  lines.insert(lines.end(), rows.begin(), rows.end());
  add_text(lines, "USB  " + printable(sign.usb_path), kNormalText, style);
}

void add_warnings(Lines& lines, std::vector<Message> messages, const FrameStyle& style) {
  std::erase_if(messages, [](const Message& m) { return m.kind != Message::Kind::kWarning; });
  const std::size_t shown = std::min(messages.size(), kWarningsShown);
  for (const Message& warning : std::span(messages).last(shown)) {
    add_text(lines, "warning: " + warning.text, kYellowText, style);
  }
}

}  // namespace

Lines terminal_frame(const Scene& scene, const FrameStyle& style) {
  const bool has_bus = !scene.bus_path.empty();
  Lines lines;
  for (const SignView& sign : scene.signs) add_sign(lines, sign, has_bus, style);

  Lines footer;
  if (has_bus) add_text(footer, "Bus  " + printable(scene.bus_path), kNormalText, style);
  add_warnings(footer, scene.messages, style);

  if (lines.size() + footer.size() > style.most_lines) {
    footer.insert(footer.begin(), "(more in a taller terminal)");
    footer.resize(std::min(footer.size(), (style.most_lines + 1) / 2));
    lines.resize(std::min(lines.size(), style.most_lines - footer.size()));
  }
  lines.insert(lines.end(), footer.begin(), footer.end());
  return lines;
}

}  // namespace signrig
