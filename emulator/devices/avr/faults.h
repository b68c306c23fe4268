// A chip in the terms of the bench: its time, its speeds, and what goes wrong in it.
#pragma once

#include <optional>

#include "emulator/bench/unit.h"
#include "emulator/devices/avr/chip/microcontroller.h"

namespace signrig::avr {

// A cycle is 62.5 ns.
inline Time time_of(Cycle cycles) {
  return Time(cycles * 125 / 2);
}
inline Cycle cycles_in(Time time) {
  return static_cast<Cycle>(time.count()) * 2 / 125;
}

// The speed of a sign that its divisor is meant to give; if there is none, what it does give.
Baud speed_of(const Usart& usart);

// Tells the bench what goes wrong in one chip.
class FaultReporter {
 public:
  explicit FaultReporter(std::optional<std::size_t> board = {}) : board_(board) {}

  // It adds where and when the chip is.
  void report(const Microcontroller& chip, FirmwareFault fault, UnitOutputs& outputs);
  // Reports a USART that has settled at a speed, or a frame format, which no sender has.
  void check_speed(const Microcontroller& chip, std::size_t usart, Link link, UnitOutputs& outputs);

 private:
  std::optional<std::size_t> board_;
  std::optional<FirmwareFault> last_;
  Cycle last_reported_ = 0;
  std::array<Cycle, 4> speed_checked_{};
};

// Of a USART that should be at another speed.
FirmwareFault wrong_speed(const Microcontroller& chip, std::size_t usart, Link link,
                          std::optional<Baud> expected);

}  // namespace signrig::avr
