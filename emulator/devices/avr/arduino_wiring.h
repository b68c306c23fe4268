// Joins the ports and timers of a Mega's or a Pro Micro's chip to the pins of its sign.
#pragma once

#include <span>

#include "emulator/bench/appearance.h"
#include "emulator/devices/avr/chip/microcontroller.h"
#include "emulator/devices/boards/wiring.h"

namespace signrig::avr {

struct ArduinoPin {
  int number;
  PortPin pin;
};

class ArduinoWiring : public Wiring {
 public:
  explicit ArduinoWiring(Model model);

  void port_changed(Port port, const Microcontroller& chip);
  // Lights up a dark appearance.
  void show(const Microcontroller& chip, Appearance& appearance) const;
  PinReadings read_pins(const Microcontroller& chip) const;

 private:
  TimerOutput timers_of(const Microcontroller& chip) const;

  std::span<const ArduinoPin> header_;
};

}  // namespace signrig::avr
