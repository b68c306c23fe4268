#include "firmware-core/ports/briteblox/panel.h"

#include "firmware-core/ports/avr/interrupts.h"

namespace signrig {
namespace firmware {
namespace {

constexpr uint8_t kColumnsOnB = _BV(PB0) | _BV(PB4);
constexpr uint8_t kColumnsOnD = _BV(PD2) | _BV(PD5) | _BV(PD7);
constexpr uint8_t kRowsOnB = _BV(PB1) | _BV(PB2) | _BV(PB3) | _BV(PB5);
constexpr uint8_t kRowsOnD = _BV(PD3) | _BV(PD4) | _BV(PD6);

const Tile* shown;
uint8_t column;
volatile Millis clock;

// A pixel is lit while its row is high and its column low.
void light_column() {
  const uint8_t rows = shown->columns[column];
  uint8_t b = kColumnsOnB;
  uint8_t d = kColumnsOnD;
  PORTB = b;
  PORTD = d;
  if (rows == 0) return;

  if (rows & 0x01) d |= _BV(PD6);
  if (rows & 0x02) b |= _BV(PB3);
  if (rows & 0x04) b |= _BV(PB1);
  if (rows & 0x08) b |= _BV(PB2);
  if (rows & 0x10) d |= _BV(PD3);
  if (rows & 0x20) d |= _BV(PD4);
  if (rows & 0x40) b |= _BV(PB5);

  if (column == 0) d &= ~_BV(PD5);
  if (column == 1) d &= ~_BV(PD7);
  if (column == 2) b &= ~_BV(PB0);
  if (column == 3) d &= ~_BV(PD2);
  if (column == 4) b &= ~_BV(PB4);
  PORTB = b;
  PORTD = d;
}

}  // namespace

ISR(TIMER2_COMPA_vect) {
  clock = clock + 1;
  if (++column == kTileColumns) column = 0;
  light_column();
}

void start_panel(const Tile& tile) {
  shown = &tile;
  light_column();
  DDRB = kColumnsOnB | kRowsOnB;
  DDRD = kColumnsOnD | kRowsOnD;
  TCCR2A = _BV(WGM21);
  TCCR2B = _BV(CS22);
  OCR2A = F_CPU / 64 / 1000 - 1;
  TIMSK2 = _BV(OCIE2A);
}

Millis milliseconds() {
  return read_whole(clock);
}

}  // namespace firmware
}  // namespace signrig
