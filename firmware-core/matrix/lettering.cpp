#include "firmware-core/matrix/lettering.h"

namespace signrig {
namespace firmware {

namespace {

uint8_t cursor_at(const Pen& pen) {
  return static_cast<uint8_t>(pen.x < 0 ? 0 : pen.x);
}

}  // namespace

Pen aligned_pen(const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment) {
  if (alignment != Alignment::kFromCursor) {
    const int16_t width = Typesetter::width_of(fonts, text, pen.font);
    pen.x = aligned_start(alignment, width, static_cast<uint8_t>(pen.x), kColumns);
  }
  return pen;
}

uint8_t cursor_after_text(const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment) {
  Typesetter typesetter(fonts, text, aligned_pen(fonts, text, pen, alignment), kColumns);
  typesetter.finish();
  return cursor_at(typesetter.pen());
}

uint8_t draw_text(Frame& frame, const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment,
                  bool merge) {
  Typesetter typesetter(fonts, text, aligned_pen(fonts, text, pen, alignment), kColumns);
  while (typesetter.next()) {
    const Glyph glyph = typesetter.glyph();
    const int left = typesetter.pen().x;
    for (int x = left < 0 ? 0 : left; x < kColumns && x < left + glyph.width(); ++x) {
      const auto column = static_cast<uint8_t>(x);
      if (!merge) frame.clear_column(column);
      frame.paint(column, glyph.column(static_cast<uint8_t>(x - left)), typesetter.pen().colour);
    }
  }
  return cursor_at(typesetter.pen());
}

void Scroller::start(const FontSet& fonts, ByteSpan text, Pen pen, bool loop) {
  text_.assign(text);
  pen_ = {0, pen.font, pen.colour};
  pass_length_ = static_cast<int16_t>(Typesetter::width_of(fonts, text, pen.font) + kColumns);
  entering_ = 0;
  loop_ = loop;
}

bool Scroller::step(const FontSet& fonts, Frame& frame) {
  frame.shift_left();
  // The whole string is set each time, as a control code may bring the pen back to this column.
  Typesetter typesetter(fonts, text_.span(), pen_, Typesetter::kEndless);
  while (typesetter.next()) {
    const int x = entering_ - typesetter.pen().x;
    if (x < 0 || x >= typesetter.glyph().width()) continue;
    frame.clear_column(kColumns - 1);
    frame.paint(kColumns - 1, typesetter.glyph().column(static_cast<uint8_t>(x)),
                typesetter.pen().colour);
  }
  if (++entering_ < pass_length_) return true;
  entering_ = 0;
  return loop_;
}

}  // namespace firmware
}  // namespace signrig
