#include "firmware-core/fonts/compiler/specimen.h"

#include <fmt/format.h>

#include <array>
#include <string_view>

#include "firmware-core/fonts/compiler/canvas.h"
#include "firmware-core/fonts/reader/font_file.h"
#include "support/text.h"
#include "support/text_encoding.h"

namespace signrig {
namespace {

using firmware::Font;

constexpr Ink kPaper{14, 14, 16};
constexpr Ink kLit{255, 184, 48};
constexpr Ink kUnlit{42, 38, 36};
constexpr Ink kLabel{150, 160, 175};

constexpr int kRows = 8;
constexpr int kPitch = 5;  // Pixels from one LED to the next.
constexpr int kLabelPitch = 2;
constexpr int kMargin = 24;
constexpr int kCellsPerLine = 16;
constexpr int kCellWidth = 13 * kPitch;
constexpr int kLabelHeight = (kRows + 1) * kLabelPitch;
constexpr int kLineHeight = (kRows + 2) * kPitch;

struct Section {
  std::string_view title;
  std::string_view sample;  // UTF-8, within Latin-1.
};

constexpr std::string_view kTextSample =
    "Sphinx of black quartz, judge my\n"
    "vow! Quiz: 10 OIl1| 5S 8B 2Z, $4.79\n"
    "Été à Köln, São João, Åland, Ñuñoa";

constexpr std::array<Section, firmware::kFontCount> kSections{{
    {"Font 0: fixed width", kTextSample},
    {"Font 1: variable width", kTextSample},
    {"Font 2: bold and symbols", "SPHINX OF BLACK QUARTZ,\nJUDGE MY VOW! 0123456789."},
}};

class Sheet {
 public:
  explicit Sheet(Font label_font) : label_font_(label_font) {}

  void add(const Section& section, Font font) {
    label(kMargin, section.title);
    top_ += 2 * kLabelHeight;
    for (int first = 0; first <= UINT8_MAX; first += kCellsPerLine) add_codes(font, first);
    for (const std::string_view line : split(section.sample, '\n')) add_sample(font, line);
    top_ += kMargin;
    canvas_.extend_to(top_);
  }

  Bytes png() const { return canvas_.png(); }

 private:
  void add_codes(Font font, int first) {
    bool any = false;
    for (int cell = 0; cell < kCellsPerLine; ++cell) {
      const auto code = static_cast<std::uint8_t>(first + cell);
      if (!font.has(code)) continue;
      any = true;
      const int left = kMargin + cell * kCellWidth;
      label(left, fmt::format("{:02X}", code));
      leds(left, top_ + kLabelHeight, columns_of(font.glyph(code)));
    }
    if (any) top_ += kLabelHeight + kLineHeight;
  }

  void add_sample(Font font, std::string_view text) {
    leds(kMargin, top_, typeset(font, text));
    top_ += kLineHeight;
  }

  void label(int left, std::string_view text) {
    for (const std::uint8_t column : typeset(label_font_, text)) {
      for (int y = 0; y < kRows; ++y) {
        if (column >> y & 1) canvas_.square(left, top_ + y * kLabelPitch, kLabelPitch, kLabel);
      }
      left += kLabelPitch;
    }
  }

  void leds(int left, int top, ByteView columns) {
    for (const std::uint8_t column : columns) {
      for (int y = 0; y < kRows; ++y) {
        const bool lit = column >> y & 1;
        canvas_.dot(left, top + y * kPitch, lit ? kPitch : kPitch - 1, lit ? kLit : kUnlit);
      }
      left += kPitch;
    }
  }

  static Bytes typeset(Font font, std::string_view text) {
    Bytes columns;
    while (!text.empty()) {
      const auto code = static_cast<std::uint8_t>(take_character(text).value_or(0));
      append(columns, columns_of(font.glyph(code)));
    }
    return columns;
  }

  Font label_font_;
  Canvas canvas_{2 * kMargin + kCellsPerLine * kCellWidth, kPaper};
  int top_ = kMargin;
};

}  // namespace

Bytes specimen_png(std::span<const Bytes> tables) {
  Sheet sheet(Font(tables.front().data()));
  for (std::size_t i = 0; i < tables.size(); ++i) {
    sheet.add(kSections.at(i), Font(tables[i].data()));
  }
  return sheet.png();
}

}  // namespace signrig
