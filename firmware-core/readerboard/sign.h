// The firmware of a readerboard or a busylight. A board's main loop is:
//
//   Sign sign(board, dialect_of(device, protocol));
//   sign.start(millis());
//   for (;;) {
//     sign.advance(millis());
//     while (a byte has come) sign.receive(link, byte);
//     show(sign.state());
//   }
#pragma once

#include <stdint.h>

#include "firmware-core/base/board.h"
#include "firmware-core/protocol/bus_receiver.h"
#include "firmware-core/protocol/usb_receiver.h"
#include "firmware-core/readerboard/execute.h"
#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace firmware {

class Sign {
 public:
  // The board and the fonts' tables must outlive the sign.
  Sign(Board& board, const Dialect& dialect, const FontSet& fonts)
      : board_(board), state_(dialect, fonts), usb_(state_.dialect), bus_(state_.dialect) {}
  Sign(Board& board, const Dialect& dialect) : Sign(board, dialect, dialect.fonts()) {}

  // Loads the settings and opens the ports. Call it once, first.
  void start(Millis now);

  // Time may move in any steps of less than 24 days, and may wrap.
  void advance(Millis now) { state_.advance(now); }

  // Takes a byte at the time of the last advance. A reply is given to the board before it returns.
  Event receive(Link link, uint8_t byte) {
    const Event event = parse(link, byte);
    act_on(event, link);
    return event;
  }

  // The two halves of that, for a listener that has no use for some commands' effects.
  Event parse(Link link, uint8_t byte) {
    if (link == Link::kUsb) return usb_.feed(byte);
    const LinkSettings& links = state_.settings.links;
    if (links.address == kBusDisabled) return {Outcome::kForeign, Fault::kNone};
    return bus_.feed(byte, links);
  }
  void act_on(Event event, Link link);
  // In place of act_on, for an accepted command: nothing is shown, and nothing answered.
  void keep_track(Link link) { firmware::keep_track(parser(link).command(), state_, board_); }
  // Parses from `next` for as long as the bytes are merely pending, but not up to `end`, which is
  // further on. Returns the event of the last byte, and leaves `next` after it.
  Event parse_run(Link link, const uint8_t*& next, const uint8_t* end);

  const State& state() const { return state_; }
  const UsbReceiver& usb() const { return usb_; }
  const BusReceiver& bus() const { return bus_; }
  const Parser& parser(Link link) const {
    return link == Link::kUsb ? usb_.parser() : bus_.parser();
  }

 private:
  void obey(const Command& command, Link link);

  Board& board_;
  State state_;
  // Each link has its own, so that traffic on one can't damage a command on the other.
  UsbReceiver usb_;
  BusReceiver bus_;
};

}  // namespace firmware
}  // namespace signrig
