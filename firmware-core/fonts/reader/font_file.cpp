#include "firmware-core/fonts/reader/font_file.h"

#include <fmt/format.h>

#include <map>

#include "firmware-core/fonts/reader/font_syntax.h"
#include "support/error.h"
#include "support/files.h"

namespace signrig {
namespace {

using firmware::Font;

constexpr std::size_t kLargestFontFile = 4 * kMebibyte;
constexpr std::size_t kLargestTable = std::size_t{1} << 16;

Bytes hollow_box() {
  return {0x7F, 0x41, 0x41, 0x41, 0x7F, 0x00};
}

// The columns of one entry, at the end of any chain of aliases.
Bytes resolve(const FontSource& font, std::uint16_t entry, const Font* font0) {
  const GlyphSource* glyph = &font.at(entry);
  for (std::size_t steps = 0; glyph->alias; ++steps) {
    const GlyphAlias& alias = *glyph->alias;
    const std::string target = glyph_name(alias.code);
    if (alias.into_font0 && font0 != nullptr) {
      if (!font0->has(alias.code)) throw Error(alias.where, "font 0 has no glyph " + target);
      return columns_of(font0->glyph(alias.code));
    }
    const auto next = font.find(alias.code);
    if (next == font.end()) throw Error(alias.where, "this font has no glyph " + target);
    if (steps == font.size()) {
      throw Error(alias.where, fmt::format("the alias to {} leads back to itself", target));
    }
    glyph = &next->second;
  }
  return glyph->columns;
}

std::size_t append_record(Bytes& table, const Bytes& columns) {
  const std::size_t offset = table.size();
  table.push_back(static_cast<std::uint8_t>(columns.size()));
  append(table, columns);
  return offset;
}

}  // namespace

Bytes load_font_table(const std::filesystem::path& path, const Font* font0) {
  return parse_font_table(read_text_file(path, kLargestFontFile), path.string(), font0);
}

Bytes parse_font_table(std::string_view text, const std::string& file, const Font* font0) {
  const FontSource font = parse_font_source(text, file);
  if (font.empty())
    throw Error({file}, "no glyph in this file; one starts with [$41 A] or the like");

  Bytes table(std::size_t{2} * Font::kEntries);
  const std::size_t fallback = append_record(table, font.contains(Font::kDefaultEntry)
                                                        ? resolve(font, Font::kDefaultEntry, font0)
                                                        : hollow_box());

  // Equal glyphs share a record to save flash, but never the default's: that marks a missing code.
  std::map<Bytes, std::size_t> offsets;
  for (std::uint16_t entry = 0; entry < Font::kEntries; ++entry) {
    std::size_t offset = fallback;
    if (entry != Font::kDefaultEntry && font.contains(entry)) {
      const auto [record, is_new] = offsets.try_emplace(resolve(font, entry, font0));
      if (is_new) record->second = append_record(table, record->first);
      if (table.size() > kLargestTable) {
        throw Error(font.at(entry).where, "with this glyph the font's table exceeds 64 KiB");
      }
      offset = record->second;
    }
    table[2 * entry] = static_cast<std::uint8_t>(offset);
    table[2 * entry + 1] = static_cast<std::uint8_t>(offset >> 8);
  }
  return table;
}

Bytes columns_of(firmware::Glyph glyph) {
  Bytes columns;
  for (std::uint8_t x = 0; x < glyph.width(); ++x) columns.push_back(glyph.column(x));
  return columns;
}

}  // namespace signrig
