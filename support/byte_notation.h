// Bytes as people write them in captures and in the window: "text" 04 EOT "ff"*64.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.h"
#include "support/error.h"

namespace signrig {

// A run of non-blank characters, or a quoted string with whatever is attached to its end.
struct Word {
  std::string_view text;  // As written, quotes included. Points into the line.
  Location where;
};

// Splits a line at blanks, up to a # comment. `where` gives the file and the line.
std::vector<Word> split_words(std::string_view line, const Location& where);

using ByteNames = std::map<std::string, Bytes, std::less<>>;

constexpr std::size_t kMostNotatedBytes = std::size_t{1} << 20;

// The bytes that the words stand for. EOT and ESC are always known.
Bytes parse_bytes(std::span<const Word> words, const ByteNames& names = {});

// The notation that parse_bytes reads back.
std::string format_bytes(ByteView bytes);

}  // namespace signrig
