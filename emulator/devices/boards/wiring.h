// What an Arduino's pins drive on a readerboard 3.x or a Busylight. It knows no processor, and it
// is a value, so a copy is a snapshot.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include "emulator/bench/appearance.h"
#include "emulator/devices/boards/film.h"
#include "emulator/devices/boards/matrix_driver.h"
#include "emulator/devices/boards/pin_map.h"
#include "emulator/devices/boards/pin_meter.h"

namespace signrig::avr {

class Wiring {
 public:
  // What a timer puts on a pin; nothing if the pin is left to software.
  using TimerOutput = std::function<std::optional<Waveform>(int pin)>;

  explicit Wiring(const PinMap& pins) : pins_(pins) {}

  // A pin that is high and no output has its pull-up on. Telling of no change does no harm.
  void set_pin(int pin, bool is_output, bool high, Cycle now);
  // For a processor that changes the matrix's pins a port at a time, in place of set_pin.
  MatrixDriver& matrix_driver() { return matrix_; }

  // Lights up a dark appearance.
  void show(Cycle now, const TimerOutput& timer_output, Appearance& appearance) const;
  // The same without the matrix, which takes far longer to look at.
  void show_signals(Cycle now, const TimerOutput& timer_output, Appearance& appearance) const;
  // It leaves out the scan, for the same reason.
  PinReadings read_signals(Cycle now, const TimerOutput& timer_output) const;
  // Zero if no scan has been seen lately.
  std::chrono::nanoseconds scan_period(Cycle now) const;

  bool drives_bus() const { return driving_since_ != kNever; }
  // Whether the RS-485 transceiver has passed bytes that way without a break since then.
  bool drives_bus_since(Cycle cycle) const { return driving_since_ <= cycle; }
  bool hears_bus_since(Cycle cycle) const { return hearing_since_ <= cycle; }

  const PinMap& pins() const { return pins_; }
  const ScanMeter& matrix() const { return matrix_.meter(); }
  // How long the lights must have stood for show() to give nothing else.
  Cycle persistence(Cycle now) const;

 private:
  PinMap pins_;
  std::uint8_t data_ = 0;
  std::uint8_t controls_ = 0;
  std::uint8_t controls_driven_low_ = 0;
  Cycle driving_since_ = kNever;
  Cycle hearing_since_ = kNever;
  std::array<PinMeter, 8> leds_;
  PinMeter speaker_;
  MatrixDriver matrix_;
};

}  // namespace signrig::avr
