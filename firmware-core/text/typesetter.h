// Walks through a string, obeys its control codes, and says where each glyph goes.
#pragma once

#include <stdint.h>

#include "firmware-core/base/byte_span.h"
#include "firmware-core/text/font.h"

namespace signrig {
namespace firmware {

constexpr uint16_t kLongestText = 1024;

// In a parsed string, each of these is followed by its argument as a plain number, and there are no
// other bytes below 20 hex.
enum class Control : uint8_t {
  kMoveTo = 0x03,
  kFont = 0x06,
  kMoveLeft = 0x08,
  kColour = 0x0B,
  kMoveRight = 0x0C,
  kCharacter = 0x18,
};

// As a position: where the cursor is now.
constexpr uint8_t kAtCursor = '~' - '0';

// Each has the value of its code on the wire. Any other value means kFromCursor.
enum class Alignment : uint8_t {
  kFromCursor = '.',
  kLeftEdge = '<',
  kRightEdge = '>',
  kCentre = '^',
  kUpToCursor = 'R',
  kCentreRightOfCursor = 'C',
  kCentreLeftOfCursor = 'L',
};

struct Pen {
  int16_t x;
  uint8_t font;
  uint8_t colour;
};

class Typesetter {
 public:
  // Further than any string goes with our fonts, and well short of overflow with any font.
  static constexpr int16_t kEndless = 32400;

  // The pen stops at `right_edge`. The fonts and the text must outlive the typesetter.
  Typesetter(const FontSet& fonts, ByteSpan text, Pen pen, int16_t right_edge);

  // Goes on to the next glyph, if there is one.
  bool next();
  // Goes on to the end.
  void finish();
  Glyph glyph() const { return fonts_.fonts[pen_.font].glyph(code_); }
  uint8_t code() const { return code_; }
  // How much of the text has been read, that code included.
  uint16_t bytes_read() const { return index_; }
  // At the glyph's first column; once next has failed, at the end of the text.
  const Pen& pen() const { return pen_; }

  // How far the text takes a pen that starts at 0.
  static int16_t width_of(const FontSet& fonts, ByteSpan text, uint8_t font);

 private:
  void move_by(int16_t columns);
  void obey(Control control, uint8_t argument);

  const FontSet& fonts_;
  ByteSpan text_;
  Pen pen_;
  int16_t right_edge_;
  int16_t furthest_ = 0;
  uint16_t index_ = 0;
  uint8_t code_ = 0;
  uint8_t advance_ = 0;
};

// The column at which a text of this width starts, on a line of `columns`. It may be negative.
int16_t aligned_start(Alignment alignment, int16_t width, uint8_t cursor, uint8_t columns);

}  // namespace firmware
}  // namespace signrig
