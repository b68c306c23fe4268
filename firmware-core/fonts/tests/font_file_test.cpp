#include "firmware-core/fonts/reader/font_file.h"

#include <fmt/format.h>

#include <string>

#include "support/files.h"
#include "support/scratch_folder.h"
#include "support/tests/catch.h"

namespace signrig {
namespace {

using firmware::Font;

Bytes parsed(std::string_view text, const Font* font0 = nullptr) {
  return parse_font_table(text, "a.font", font0);
}

Bytes glyph_in(const Bytes& table, std::uint8_t code) {
  return columns_of(Font(table.data()).glyph(code));
}

// Glyphs of 255 columns, all different.
std::string widest_glyphs(int count) {
  std::string text;
  for (int code = 0; code < count; ++code) {
    text += fmt::format("[{}]\n{:.<255}\n", code, std::string(code, '@'));
  }
  return text;
}

TEST_CASE("rows become columns with the top row in bit 0") {
  CHECK(glyph_in(parsed("[$41 A]\n@.|\n.@|\n..|\n..|\n..|\n..|\n..|\n@@|\n"), 'A') ==
        Bytes{0x81, 0x82, 0x00});
}

TEST_CASE("the longest row is the advance, and missing rows are dark") {
  CHECK(glyph_in(parsed("[65]\n@\n..@|\n.@"), 'A') == Bytes{1, 4, 2, 0});
  CHECK(glyph_in(parsed("[65]\n[66]\n@"), 'A').empty());
}

TEST_CASE("a header takes a code in either base, and any description") {
  const std::string header =
      GENERATE("[$5D]", "[$5d ]]", "[93 a; b]", "[ $05D\tx ]", "[93] ; why", "[93] ; see [94]");
  CHECK(glyph_in(parsed(header + "\n@"), 0x5D) == Bytes{1});
}

TEST_CASE("blank lines, indentation and comments do not count as rows") {
  CHECK(glyph_in(parsed("; a\n [1]\n\n\t@. \n ; b\n.@ ; c\n"), 1) == Bytes{1, 2});
}

TEST_CASE("a missing code gets the default glyph, or else a hollow box") {
  const Bytes table = parsed("[Default box]\n@@\n[0]\n@@\n");
  CHECK(glyph_in(table, 255) == Bytes{1, 1});
  CHECK_FALSE(Font(table.data()).has(255));
  CHECK(Font(table.data()).has(0));  // Although it looks the same.
  CHECK(glyph_in(parsed("[0]\n@"), 1) == Bytes{0x7F, 0x41, 0x41, 0x41, 0x7F, 0});
}

TEST_CASE("aliases lead forwards, backwards and through each other") {
  const Bytes table = parsed("[1]\n->$03\n[2]\n.@\n[3]\n-> 2 ; same\n[default]\n->1");
  for (const std::uint8_t code : Bytes{1, 2, 3, 4}) CHECK(glyph_in(table, code) == Bytes{0, 1});
  CHECK(Font(table.data()).has(1));
  CHECK_FALSE(Font(table.data()).has(4));
}

TEST_CASE("an alias into font 0 uses the font 0 that is given, or else the same file") {
  const Bytes table0 = parsed("[$23]\n@@@");
  const Font font0(table0.data());
  const std::string text = "[1]\n->$23, 0\n[$23]\n@";
  CHECK(glyph_in(parsed(text, &font0), 1) == Bytes{1, 1, 1});
  CHECK(glyph_in(parsed(text), 1) == Bytes{1});
  CHECK_THROWS_WITH(parsed("[1]\n->$24,0", &font0), "a.font:2:1: font 0 has no glyph $24");
}

TEST_CASE("a font saved on Windows reads the same") {
  const ScratchFolder folder;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string_view("[$E9]\r\n@.\r\n.@\r\n")) utf16 += {letter, '\0'};
  for (const std::string& saved : {utf16, std::string("\xEF\xBB\xBF[$E9 é]\r\n@. \r\n.@\r\n"),
                                   std::string("; caf\xE9\r\n[$E9 \xE9]\r\n@.\r\n.@")}) {
    write_file(folder / "a.font", saved);
    CHECK(glyph_in(load_font_table(folder / "a.font"), 0xE9) == Bytes{1, 2});
  }
}

TEST_CASE("a fault in a font is reported with its place and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "a.font: no glyph"},
      {"; only this\n", "a.font: no glyph"},
      {"@@", "a.font:1:1: expected a header"},
      {"[", "a.font:1:1: the header has no closing"},
      {"[]", "a.font:1:2: '' is not a code"},
      {"[A]", "a.font:1:2: 'A' is not a code"},
      {"[-1]", "a.font:1:2: '-1' is not a code"},
      {"[256]", "a.font:1:2: code 256 is too large"},
      {"[$100]", "a.font:1:2: code $100 is too large"},
      {"[1 é] @@", "a.font:1:7: text after the header"},
      {"[65]\n@\n[$41]", "a.font:3:2: $41 is already defined on line 1"},
      {"[default]\n[default]", "a.font:2:2: [default] is already defined on line 1"},
      {"[1]\n @#", "a.font:2:3: '#' in a row"},
      {"[1]\n@ @", "a.font:2:2: ' ' in a row"},
      {"[1]\n@…", "a.font:2:2: '…' (U+2026) in a row"},
      {"[1]\n@\x1B", "a.font:2:2: '\\x1b' in a row"},
      {"[1]\n@\n@\n@\n@\n@\n@\n@\n@\n.", "a.font:10:1: a ninth row"},
      {"[1]\n" + std::string(256, '@'), "a.font:2:256: the row has 256 columns"},
      {"[1]\n@\n->2", "a.font:3:1: a glyph has either rows or one alias"},
      {"[1]\n->2\n@", "a.font:3:1: a glyph has either rows or one alias"},
      {"[1]\n->", "a.font:2:1: '' is not a code"},
      {"[1]\n->2", "a.font:2:1: this font has no glyph $02"},
      {"[1]\n->2,1", "a.font:2:4: only font 0"},
      {"[1]\n->2,", "a.font:2:4: only font 0"},
      {"[1]\n->1", "a.font:2:1: the alias to $01 leads back to itself"},
      {"[1]\n->2\n[2]\n->3\n[3]\n->2", "leads back to itself"},
  }));
  CHECK_THROWS_WITH(parsed(text), mentions(message));
}

TEST_CASE("a table may fill what 16-bit offsets reach, and no more") {
  // 514 bytes of offsets, 7 of box and 253 * 256 of glyphs leave 247: a width and 246 columns.
  const std::string nearly_full = widest_glyphs(253) + "[255]\n";
  const Bytes table = parsed(nearly_full + std::string(246, '@'));
  CHECK(table.size() == 65536);
  CHECK(glyph_in(table, 255) == Bytes(246, 1));
  CHECK_THROWS_WITH(parsed(nearly_full + std::string(247, '@')), mentions("exceeds 64 KiB"));
}

}  // namespace
}  // namespace signrig
