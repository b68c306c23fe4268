// Text as editors save it, made into the one form that the parsers read.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace signrig {

// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, becomes UTF-8
// with LF. Bytes of a legacy code page pass unchanged: only the parser knows whether they matter.
std::string decode_text(std::string_view raw);

// The encoding part of decode_text, for text that comes in blocks. Line ends are left as they are.
class TextDecoder {
 public:
  // `start` is the first block, which tells the encoding. It is not decoded yet.
  explicit TextDecoder(std::string_view start);

  // Both append to `text`.
  void decode(std::string_view block, std::string& text);
  void finish(std::string& text);

 private:
  std::size_t unit_size_ = 1;
  bool big_endian_ = false;
  bool started_ = false;
  std::string held_;  // The start of a character that the last block cut.
};

// Removes the first character from non-empty `text`. If it is not valid UTF-8, removes one byte and
// returns nothing.
std::optional<char32_t> take_character(std::string_view& text);

void append_utf8(std::string& text, char32_t character);

}  // namespace signrig
