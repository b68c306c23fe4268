// A readerboard 3.x on an Arduino Mega 2560. The build names its SIGNRIG_DEVICE and
// SIGNRIG_PROTOCOL.
#include "firmware-core/ports/avr/interrupts.h"
#include "firmware-core/ports/readerboard/indicators.h"
#include "firmware-core/ports/readerboard/mega_board.h"
#include "firmware-core/ports/readerboard/scanner.h"
#include "firmware-core/readerboard/sign.h"

namespace signrig {
namespace firmware {
namespace {

MegaBoard board;
Sign sign(board, dialect_of(Device::SIGNRIG_DEVICE, Protocol::SIGNRIG_PROTOCOL));

bool has_any_input() {
  return MegaBoard::has_input(Link::kUsb) || MegaBoard::has_input(Link::kBus);
}

// Returns whether the sign may have changed.
bool take_byte(Link link) {
  if (!MegaBoard::has_input(link)) return false;
  const Event event = sign.receive(link, MegaBoard::take_input(link));
  return event.outcome == Outcome::kAccepted || event.fault != Fault::kNone;
}

[[noreturn]] void run() {
  const State& state = sign.state();
  board.start();
  start_indicators();
  start_scanning(state.dialect.panel.one_colour);
  sei();
  sign.start(milliseconds());

  Millis shown_at = state.now;
  Millis still_for = 0;
  for (;;) {
    board.write_eeprom_back();
    sleep_unless(has_any_input);
    const Millis now = milliseconds();
    bool changed = now - shown_at >= still_for;
    if (!changed && !has_any_input()) continue;

    if (now != state.now) sign.advance(now);
    changed |= take_byte(Link::kUsb);
    changed |= take_byte(Link::kBus);
    if (!changed) continue;

    show_matrix(state.matrix, state.dimmers.matrix);
    show_indicators(state);
    shown_at = now;
    still_for = state.idle_time();
  }
}

}  // namespace
}  // namespace firmware
}  // namespace signrig

int main() {
  signrig::firmware::run();
}
