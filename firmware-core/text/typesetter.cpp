#include "firmware-core/text/typesetter.h"

#include "firmware-core/base/flatten.h"

namespace signrig {
namespace firmware {
namespace {

int16_t centred(int16_t width, uint8_t from, uint8_t to) {
  const int spare = to - from - width;
  return static_cast<int16_t>(from + (spare < 0 ? spare - 1 : spare) / 2);
}

}  // namespace

Typesetter::Typesetter(const FontSet& fonts, ByteSpan text, Pen pen, int16_t right_edge)
    : fonts_(fonts), text_(text), pen_(pen), right_edge_(right_edge) {}

bool Typesetter::next() {
  move_by(advance_);
  advance_ = 0;
  while (index_ < text_.size) {
    code_ = text_[index_++];
    if (code_ < ' ') {
      const auto control = static_cast<Control>(code_);
      code_ = text_[index_++];
      obey(control, code_);
      if (control != Control::kCharacter) continue;
    }
    advance_ = glyph().width();
    return true;
  }
  return false;
}

SIGNRIG_FLATTEN void Typesetter::finish() {
  while (next()) {
  }
}

void Typesetter::obey(Control control, uint8_t argument) {
  switch (control) {
    case Control::kMoveTo:
      if (argument != kAtCursor) move_by(static_cast<int16_t>(argument - pen_.x));
      break;
    case Control::kMoveLeft: {
      const int16_t columns = pen_.x < argument ? pen_.x : int16_t{argument};
      if (columns > 0) move_by(static_cast<int16_t>(-columns));
      break;
    }
    case Control::kMoveRight: move_by(argument); break;
    case Control::kFont: pen_.font = argument; break;
    case Control::kColour: pen_.colour = argument; break;
    case Control::kCharacter: break;
  }
}

void Typesetter::move_by(int16_t columns) {
  pen_.x = static_cast<int16_t>(pen_.x + columns);
  if (pen_.x > right_edge_) pen_.x = right_edge_;
  if (pen_.x > furthest_) furthest_ = pen_.x;
}

int16_t Typesetter::width_of(const FontSet& fonts, ByteSpan text, uint8_t font) {
  Typesetter typesetter(fonts, text, {0, font, 0}, kEndless);
  typesetter.finish();
  return typesetter.furthest_;
}

int16_t aligned_start(Alignment alignment, int16_t width, uint8_t cursor, uint8_t columns) {
  switch (alignment) {
    case Alignment::kLeftEdge: return 0;
    case Alignment::kRightEdge: return static_cast<int16_t>(columns - width);
    case Alignment::kCentre: return centred(width, 0, columns);
    case Alignment::kUpToCursor: return static_cast<int16_t>(cursor - width);
    case Alignment::kCentreRightOfCursor: return centred(width, cursor, columns);
    case Alignment::kCentreLeftOfCursor: return centred(width, 0, cursor);
    default: return cursor;
  }
}

}  // namespace firmware
}  // namespace signrig
