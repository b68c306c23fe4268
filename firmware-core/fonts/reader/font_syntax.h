// A .font file as written: its glyphs, with the aliases not yet followed.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "support/bytes.h"
#include "support/error.h"

namespace signrig {

struct GlyphAlias {
  std::uint8_t code = 0;
  bool into_font0 = false;
  Location where;
};

struct GlyphSource {
  Location where;  // Of the header.
  int rows = 0;
  Bytes columns;
  std::optional<GlyphAlias> alias;
};

// By entry of the table: a code, or firmware::Font::kDefaultEntry.
using FontSource = std::map<std::uint16_t, GlyphSource>;

FontSource parse_font_source(std::string_view text, const std::string& file);

// "$41" or "[default]"
std::string glyph_name(std::uint16_t entry);

}  // namespace signrig
