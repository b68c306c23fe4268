#include "firmware-core/fonts/reader/font_syntax.h"

#include <fmt/format.h>

#include <algorithm>

#include "firmware-core/text/font.h"
#include "support/printable.h"
#include "support/text.h"
#include "support/text_encoding.h"

namespace signrig {
namespace {

constexpr int kGlyphRows = 8;
constexpr std::size_t kWidestGlyph = 255;
constexpr std::string_view kArrow = "->";

std::string_view without_comment(std::string_view text) {
  return trim(text.substr(0, text.find(';')));
}

bool is_blank_or_comment(std::string_view text) {
  return trim(text).empty() || trim(text).starts_with(';');
}

// Beyond ASCII the code point is given too, since the character may look like a blank or a dot.
std::string quote_first_character(std::string_view text) {
  std::string_view rest = text;
  const std::optional<char32_t> character = take_character(rest);
  const std::string shown = printable(text.substr(0, text.size() - rest.size()));
  if (!character || *character < 0x80) return fmt::format("'{}'", shown);
  return fmt::format("'{}' (U+{:04X})", shown, static_cast<std::uint32_t>(*character));
}

class FontParser {
 public:
  explicit FontParser(const std::string& file) : where_{file} {}

  FontSource parse(std::string_view text) {
    for (const std::string_view line : split(text, '\n')) {
      line_ = line;
      ++where_.line;
      read_line(trim(line));
    }
    return std::move(font_);
  }

 private:
  void read_line(std::string_view text) {
    if (is_blank_or_comment(text)) return;
    if (text.starts_with('[')) {
      read_header(text);
    } else if (glyph_ == nullptr) {
      throw Error(at(text), "expected a header such as [$41 A], or a comment that starts with ';'");
    } else if (glyph_->alias || (text.starts_with(kArrow) && glyph_->rows > 0)) {
      throw Error(at(text), "a glyph has either rows or one alias; is a header missing?");
    } else if (text.starts_with(kArrow)) {
      read_alias(without_comment(text));
    } else {
      read_row(without_comment(text));
    }
  }

  void read_header(std::string_view text) {
    // The description is free text, so it is the last ']' that closes it, comments aside.
    std::size_t close = text.find(']');
    if (close == std::string_view::npos) throw Error(at(text), "the header has no closing ']'");
    while (!is_blank_or_comment(text.substr(close + 1))) {
      const std::string_view after = trim(text.substr(close + 1));
      close = text.find(']', close + 1);
      if (close == std::string_view::npos) {
        throw Error(at(after), "text after the header; rows go on the next lines");
      }
    }

    const std::string_view inside = text.substr(1 + text.substr(1).find_first_not_of(" \t"));
    const std::string_view name = inside.substr(0, inside.find_first_of(" \t]"));
    const std::uint16_t entry =
        to_lower(name) == "default" ? firmware::Font::kDefaultEntry : read_code(name, inside);
    const auto [place, is_new] = font_.try_emplace(entry, GlyphSource{at(text)});
    if (!is_new) {
      throw Error(at(name), fmt::format("{} is already defined on line {}", glyph_name(entry),
                                        place->second.where.line));
    }
    glyph_ = &place->second;
  }

  void read_alias(std::string_view text) {
    const std::size_t comma = text.find(',');
    const std::string_view code = trim(text.substr(0, comma).substr(kArrow.size()));
    const bool into_font0 = comma != std::string_view::npos;
    glyph_->alias = GlyphAlias{read_code(code, text), into_font0, at(text)};
    if (into_font0 && parse_number(trim(text.substr(comma + 1))) != 0U) {
      throw Error(at(text.substr(comma)), "only font 0 can be named in an alias, as in ->$23,0");
    }
  }

  void read_row(std::string_view row) {
    if (const std::size_t bad = row.find_first_not_of("@.|"); bad != std::string_view::npos) {
      throw Error(at(row.substr(bad)), fmt::format("{} in a row; use '@' (lit), '.' or '|' (dark)",
                                                   quote_first_character(row.substr(bad))));
    }
    if (glyph_->rows == kGlyphRows) {
      throw Error(at(row), fmt::format("a ninth row; a glyph has at most {}", kGlyphRows));
    }
    if (row.size() > kWidestGlyph) {
      throw Error(at(row.substr(kWidestGlyph)),
                  fmt::format("the row has {} columns; the most is {}", row.size(), kWidestGlyph));
    }
    Bytes& columns = glyph_->columns;
    columns.resize(std::max(columns.size(), row.size()));
    for (std::size_t x = 0; x < row.size(); ++x) {
      if (row[x] == '@') columns[x] |= static_cast<std::uint8_t>(1U << glyph_->rows);
    }
    ++glyph_->rows;
  }

  // `context` is where to point if there is no text at all.
  std::uint8_t read_code(std::string_view text, std::string_view context) const {
    const std::optional<std::uint64_t> code =
        text.starts_with('$') ? parse_number(text.substr(1), 16) : parse_number(text);
    if (!code) {
      throw Error(at(text.empty() ? context : text),
                  fmt::format("'{}' is not a code; write $41 for hexadecimal or 65 for decimal",
                              printable(text)));
    }
    if (*code > UINT8_MAX) {
      throw Error(at(text), fmt::format("code {} is too large; the last is $FF (255)", text));
    }
    return static_cast<std::uint8_t>(*code);
  }

  // Where a part of the current line starts.
  Location at(std::string_view part) const {
    Location where = where_;
    where.column = 1;
    for (std::string_view before(line_.data(), part.data()); !before.empty(); ++where.column) {
      take_character(before);
    }
    return where;
  }

  FontSource font_;
  GlyphSource* glyph_ = nullptr;
  Location where_;
  std::string_view line_;
};

}  // namespace

FontSource parse_font_source(std::string_view text, const std::string& file) {
  return FontParser(file).parse(text);
}

std::string glyph_name(std::uint16_t entry) {
  return entry == firmware::Font::kDefaultEntry ? "[default]" : fmt::format("${:02X}", entry);
}

}  // namespace signrig
