#include "emulator/devices/avr/arduino_wiring.h"

#include <algorithm>

namespace signrig::avr {
namespace {

// Those that a sign uses, but for the matrix's.
constexpr ArduinoPin kMegaPins[] = {{2, {kPortE, 4}},  {3, {kPortE, 5}}, {4, {kPortG, 5}},
                                    {5, {kPortE, 3}},  {6, {kPortH, 3}}, {7, {kPortH, 4}},
                                    {8, {kPortH, 5}},  {9, {kPortH, 6}}, {12, {kPortB, 6}},
                                    {16, {kPortH, 1}}, {17, {kPortH, 0}}};
constexpr ArduinoPin kProMicroPins[] = {
    {2, {kPortD, 1}}, {3, {kPortD, 0}}, {5, {kPortC, 6}},  {6, {kPortD, 7}},  {7, {kPortE, 6}},
    {8, {kPortB, 4}}, {9, {kPortB, 5}}, {10, {kPortB, 6}}, {14, {kPortB, 3}}, {16, {kPortB, 2}}};
constexpr PortPin kR3{kPortD, 2};

bool is_set(const Microcontroller& chip, PortPin pin) {
  return (chip.levels(pin.port) >> pin.bit & 1) != 0;
}

}  // namespace

ArduinoWiring::ArduinoWiring(Model model) : Wiring(pin_map_of(model)), header_(kMegaPins) {
  if (model.device == Device::kBusylight) header_ = kProMicroPins;
}

void ArduinoWiring::port_changed(Port port, const Microcontroller& chip) {
  const Cycle now = chip.cpu().cycle();
  if (pins().has_matrix) {
    switch (port) {
      case kPortF: return;
      case kPortK:
        return matrix_driver().set_controls(chip.levels(kPortK), chip.driven_low(kPortK),
                                            chip.levels(kPortF), now);
      case kPortD: return matrix_driver().set_r3(is_set(chip, kR3), now);
      default: break;
    }
  }
  for (const auto& [number, pin] : header_) {
    if (pin.port == port) set_pin(number, chip.is_output(pin), is_set(chip, pin), now);
  }
}

Wiring::TimerOutput ArduinoWiring::timers_of(const Microcontroller& chip) const {
  return [this, &chip](int number) {
    return chip.timer_output(std::ranges::find(header_, number, &ArduinoPin::number)->pin);
  };
}

void ArduinoWiring::show(const Microcontroller& chip, Appearance& appearance) const {
  Wiring::show(chip.cpu().cycle(), timers_of(chip), appearance);
}

PinReadings ArduinoWiring::read_pins(const Microcontroller& chip) const {
  PinReadings readings = read_signals(chip.cpu().cycle(), timers_of(chip));
  readings.scan_period = scan_period(chip.cpu().cycle());
  return readings;
}

}  // namespace signrig::avr
