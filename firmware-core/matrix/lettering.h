// Text, drawn on a frame: all at once, or a column at a time as it scrolls in.
#pragma once

#include <stdint.h>

#include "firmware-core/base/buffer.h"
#include "firmware-core/matrix/frame.h"
#include "firmware-core/text/typesetter.h"

namespace signrig {
namespace firmware {

// The pen is at the cursor. Returns the cursor's new column.
uint8_t draw_text(Frame& frame, const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment,
                  bool merge);

// Where that starts, and what it returns, without the drawing.
Pen aligned_pen(const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment);
uint8_t cursor_after_text(const FontSet& fonts, ByteSpan text, Pen pen, Alignment alignment);

// Sets the text on a strip of its own, and feeds that in from the right edge.
class Scroller {
 public:
  void start(const FontSet& fonts, ByteSpan text, Pen pen, bool loop);

  // Moves the frame on by one column. Returns whether more steps follow.
  bool step(const FontSet& fonts, Frame& frame);

 private:
  Buffer<kLongestText> text_;
  Pen pen_ = {};
  int16_t pass_length_ = 0;
  int16_t entering_ = 0;
  bool loop_ = false;
};

}  // namespace firmware
}  // namespace signrig
