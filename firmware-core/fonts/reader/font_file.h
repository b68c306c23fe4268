// Turns a .font file (docs/fonts.md) into the table that firmware::Font reads.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "firmware-core/text/font.h"
#include "support/bytes.h"

namespace signrig {

// `font0` is the font that aliases such as ->$23,0 lead into. Leave it out when reading font 0
// itself. Every fault is an Error that says where it is.
Bytes load_font_table(const std::filesystem::path& path, const firmware::Font* font0 = nullptr);

// The same for text that decode_text has passed. `file` names it in errors.
Bytes parse_font_table(std::string_view text, const std::string& file,
                       const firmware::Font* font0 = nullptr);

Bytes columns_of(firmware::Glyph glyph);

}  // namespace signrig
