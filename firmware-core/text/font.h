// A font, as the table that the build makes from a .font file.
#pragma once

#include <stdint.h>

#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {

// One character: a byte for each column that it advances the pen by, bit 0 the top row.
class Glyph {
 public:
  explicit Glyph(const uint8_t* record) : record_(record) {}

  uint8_t width() const { return from_flash(record_[0]); }
  uint8_t column(uint8_t x) const { return from_flash(record_[1 + x]); }

 private:
  const uint8_t* record_;
};

// The table starts with kEntries little-endian 16-bit offsets into itself: one for each code, then
// one for the default glyph. Each leads to a width, followed by that many columns. A code without a
// glyph has the default's offset, and no other code has.
class Font {
 public:
  static constexpr uint16_t kDefaultEntry = 256;
  static constexpr uint16_t kEntries = 257;

  // The table is in flash, and must outlive the font.
  explicit Font(const uint8_t* table) : table_(table) {}

  Glyph glyph(uint8_t code) const { return Glyph(table_ + offset(code)); }
  bool has(uint8_t code) const { return offset(code) != offset(kDefaultEntry); }

  // From now on, these codes have no glyph.
  void hide(uint8_t first, uint8_t count) {
    first_hidden_ = first;
    hidden_count_ = count;
  }

 private:
  uint16_t offset(uint16_t entry) const {
    if (entry >= first_hidden_ && entry - first_hidden_ < hidden_count_) entry = kDefaultEntry;
    const uint16_t high = from_flash(table_[2 * entry + 1]);
    return static_cast<uint16_t>(high << 8 | from_flash(table_[2 * entry]));
  }

  const uint8_t* table_;
  uint8_t first_hidden_ = 0;
  uint8_t hidden_count_ = 0;
};

constexpr uint8_t kFontCount = 3;

struct FontSet {
  Font fonts[kFontCount];
};

// The fonts in firmware-core/fonts. The build generates this function.
FontSet built_in_fonts();

}  // namespace firmware
}  // namespace signrig
