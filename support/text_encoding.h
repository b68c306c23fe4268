// Text as editors save it, made into the one form that the parsers read.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace signrig {

// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, becomes UTF-8
// with LF. Bytes of a legacy code page pass unchanged: only the parser knows whether they matter.
std::string decode_text(std::string_view raw);

// Removes the first character from non-empty `text`. If it is not valid UTF-8, removes one byte and
// returns nothing.
std::optional<char32_t> take_character(std::string_view& text);

void append_utf8(std::string& text, char32_t character);

}  // namespace signrig
