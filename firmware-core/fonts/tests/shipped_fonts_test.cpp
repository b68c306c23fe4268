#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "firmware-core/fonts/reader/font_file.h"
#include "support/tests/catch.h"

namespace signrig {
namespace {

using Codes = std::vector<int>;

Codes in_ranges(std::initializer_list<std::pair<int, int>> ranges) {
  Codes codes;
  for (const auto& [first, last] : ranges) {
    for (int code = first; code <= last; ++code) codes.push_back(code);
  }
  return codes;
}

Codes codes_in(int font) {
  Codes codes = in_ranges({{0, 255}});
  std::erase_if(codes, [font](int code) {
    return !firmware::built_in_fonts().fonts[font].has(static_cast<std::uint8_t>(code));
  });
  return codes;
}

Bytes shipped(int font, int code) {
  return columns_of(firmware::built_in_fonts().fonts[font].glyph(static_cast<std::uint8_t>(code)));
}

bool lights_eighth_row(const Bytes& columns) {
  return std::ranges::any_of(columns, [](std::uint8_t column) { return column >= 0x80; });
}

TEST_CASE("the compiled tables hold what the .font files say") {
  const std::filesystem::path folder = SIGNRIG_SOURCE_DIR "/firmware-core/fonts";
  const std::array names{"fixed.font", "proportional.font", "bold.font"};
  const firmware::Font font0 = firmware::built_in_fonts().fonts[0];
  const int font = GENERATE(0, 1, 2);
  const Bytes table = load_font_table(folder / names.at(font), font == 0 ? nullptr : &font0);
  for (const int code : in_ranges({{0, 255}})) {
    CAPTURE(font, code);
    CHECK(shipped(font, code) ==
          columns_of(firmware::Font(table.data()).glyph(static_cast<std::uint8_t>(code))));
  }
}

TEST_CASE("fonts 0 and 1 have exactly the codes of the guide's Table 2.7") {
  CHECK(codes_in(GENERATE(0, 1)) ==
        in_ranges(
            {{0x20, 0x9D}, {0xA0, 0xA7}, {0xA9, 0xAE}, {0xB0, 0xB3}, {0xB5, 0xB7}, {0xB9, 0xFF}}));
}

TEST_CASE("font 2 has exactly the codes of the guide's Table 2.8") {
  CHECK(codes_in(2) == in_ranges({{' ', '!'},
                                  {',', ','},
                                  {'.', '.'},
                                  {'0', '9'},
                                  {0x40, 'Z'},
                                  {0x61, 0x6E},
                                  {0x70, 0x83},
                                  {0x90, 0x93},
                                  {0x98, 0xA8}}));
}

TEST_CASE("every cell of font 0 is six columns, the last dark") {
  for (const int code : in_ranges({{0, 255}})) {
    CAPTURE(code);
    REQUIRE(shipped(0, code).size() == 6);
    CHECK(shipped(0, code).back() == 0);
  }
}

TEST_CASE("of the letters and digits, only those with descenders reach the eighth row") {
  const int font = GENERATE(0, 1);
  std::string descending;
  for (const int code : in_ranges({{'0', '9'}, {'A', 'Z'}, {'a', 'z'}})) {
    if (lights_eighth_row(shipped(font, code))) descending += static_cast<char>(code);
  }
  CHECK(descending == "gjpqy");
}

TEST_CASE("font 1 starts each glyph at once and ends it with one dark column") {
  for (const int code : codes_in(1)) {
    if (code == ' ' || code == 0xA0) continue;
    CAPTURE(code);
    const Bytes columns = shipped(1, code);
    REQUIRE(columns.size() >= 2);
    CHECK(columns.front() != 0);
    CHECK(columns[columns.size() - 2] != 0);
    CHECK(columns.back() == 0);
  }
}

TEST_CASE("font 1 narrows thin characters") {
  CHECK(shipped(1, GENERATE(' ', 'i', 'l', '!', '.', ',', ':', '\'')).size() < 6);
}

TEST_CASE("digits have one width, so that a changing number stands still") {
  const int font = GENERATE(1, 2);
  for (const int digit : in_ranges({{'1', '9'}})) {
    CHECK(shipped(font, digit).size() == shipped(font, '0').size());
  }
}

TEST_CASE("font 2 has a full block and thin spaces of exact widths") {
  CHECK(shipped(2, 0x6E) == Bytes(8, 0xFF));
  for (int width = 1; width <= 8; ++width) CHECK(shipped(2, 0xA0 + width) == Bytes(width, 0));
}

TEST_CASE("a code without a glyph draws a hollow box") {
  Bytes box = shipped(GENERATE(0, 1, 2), 0xAF);
  REQUIRE(box.size() >= 4);
  Bytes expected(box.size() - 3, 0x41);
  expected.insert(expected.begin(), 0x7F);
  append(expected, Bytes{0x7F, 0});
  CHECK(box == expected);
}

TEST_CASE("only spaces are blank, and no other two glyphs of a font look the same") {
  const int font = GENERATE(0, 1, 2);
  constexpr int kUnused = 0;
  Codes codes = codes_in(font);
  codes.push_back(kUnused);
  Codes blank;
  std::map<Bytes, int> seen;
  for (const int code : codes) {
    Bytes ink = shipped(font, code);
    while (!ink.empty() && ink.back() == 0) ink.pop_back();
    while (!ink.empty() && ink.front() == 0) ink.erase(ink.begin());
    if (ink.empty()) {
      blank.push_back(code);
    } else {
      CAPTURE(font);
      CHECK(seen.emplace(ink, code).first->second == code);
    }
  }
  CHECK(blank == in_ranges({{' ', ' '}, {0xA0, font == 2 ? 0xA8 : 0xA0}}));
}

}  // namespace
}  // namespace signrig
