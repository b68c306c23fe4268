#include "support/text_encoding.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

namespace signrig {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacement = 0xFFFD;

struct WideEncoding {
  std::size_t unit_size;
  bool big_endian;

  char32_t unit(std::string_view raw, std::size_t index) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < unit_size; ++i) {
      const std::size_t at = index * unit_size + (big_endian ? i : unit_size - 1 - i);
      value = value << 8 | static_cast<std::uint8_t>(raw[at]);
    }
    return value;
  }

  // Without a mark, go by the start: all of our formats begin mostly in ASCII.
  bool fits(std::string_view raw) const {
    const std::size_t sampled = std::min<std::size_t>(raw.size() / unit_size, 32);
    if (sampled == 0) return false;
    if (unit(raw, 0) == kByteOrderMark) return true;
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < sampled; ++i) ascii += unit(raw, i) > 0 && unit(raw, i) < 0x80;
    return 2 * ascii > sampled;
  }
};

bool is_scalar_value(char32_t value) {
  return value < 0xD800 || (value > 0xDFFF && value <= 0x10FFFF);
}

// Returns how many bytes it used: all but those of a character that is cut off.
std::size_t append_wide(std::string_view raw, WideEncoding encoding, std::string& text) {
  const std::size_t units = raw.size() / encoding.unit_size;
  for (std::size_t i = 0; i < units; ++i) {
    char32_t value = encoding.unit(raw, i);
    if (value >> 10 == 0xD800 >> 10) {
      if (i + 1 == units) return i * encoding.unit_size;
      if (encoding.unit(raw, i + 1) >> 10 == 0xDC00 >> 10) {
        value = 0x10000 + ((value & 0x3FF) << 10 | (encoding.unit(raw, ++i) & 0x3FF));
      }
    }
    append_utf8(text, is_scalar_value(value) ? value : kReplacement);
  }
  return units * encoding.unit_size;
}

std::string with_line_feeds(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      result += text[i];
      continue;
    }
    // CR CR LF is what a text-mode program on Windows makes of CR LF.
    const std::string_view next = text.substr(i + 1, 2);
    if (!next.starts_with('\n') && next != "\r\n") result += '\n';
  }
  return result;
}

}  // namespace

TextDecoder::TextDecoder(std::string_view start) {
  constexpr std::array<WideEncoding, 4> kWide{{{4, false}, {4, true}, {2, false}, {2, true}}};
  const auto* wide = std::ranges::find_if(kWide, [&](WideEncoding e) { return e.fits(start); });
  if (wide == kWide.end()) return;
  unit_size_ = wide->unit_size;
  big_endian_ = wide->big_endian;
}

void TextDecoder::decode(std::string_view block, std::string& text) {
  const std::size_t start = text.size();
  if (unit_size_ == 1) {
    text += block;
  } else {
    held_ += block;
    held_.erase(0, append_wide(held_, {unit_size_, big_endian_}, text));
  }
  if (std::exchange(started_, true)) return;
  std::size_t end = start;
  while (text.compare(end, 3, "\xEF\xBB\xBF") == 0) end += 3;
  text.erase(start, end - start);
}

void TextDecoder::finish(std::string& text) {
  if (!held_.empty()) append_utf8(text, kReplacement);
  held_.clear();
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS tools.
}

std::string decode_text(std::string_view raw) {
  std::string text;
  TextDecoder decoder(raw);
  decoder.decode(raw, text);
  decoder.finish(text);
  return with_line_feeds(text);
}

std::optional<char32_t> take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> kSmallest{0, 0, 0x80, 0x800, 0x10000};
  const std::string_view whole = text;
  text.remove_prefix(1);
  const auto lead = static_cast<std::uint8_t>(whole[0]);
  const std::size_t length = std::countl_one(lead);
  if (length == 0) return lead;
  if (length == 1 || length > 4 || length > whole.size()) return std::nullopt;
  char32_t value = lead & (0x7F >> length);
  for (const char byte : whole.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    value = value << 6 | (byte & 0x3F);
  }
  if (value < kSmallest[length] || !is_scalar_value(value)) return std::nullopt;
  text = whole.substr(length);
  return value;
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int tail = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> tail | character >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | (character >> (6 * i) & 0x3F));
  }
}

}  // namespace signrig
