#include "emulator/avr/boards/faults.h"

#include <fmt/core.h>

namespace signrig::avr {
namespace {

constexpr Baud kSignSpeeds[] = {300,   600,    1200,   2400,   4800,   9600,
                                14400, 19200,  28800,  31250,  38400,  57600,
                                76800, 115200, 200000, 250000, 500000, 1000000};
// A divisor is written in several steps, and those between mean nothing.
constexpr Cycle kSpeedSettlingTime = 5 * kCyclesPerMillisecond;

Baud exact_speed(const Usart& usart) {
  return static_cast<Baud>((kCyclesPerSecond + usart.bit_time() / 2) / usart.bit_time());
}

std::optional<Baud> intended_speed(const Usart& usart) {
  const Baud exact = exact_speed(usart);
  for (const Baud speed : kSignSpeeds) {
    if (speeds_match(exact, speed)) return speed;
  }
  return std::nullopt;
}

std::string describe_speed(const Microcontroller& chip, std::size_t usart) {
  const Usart& port = chip.usart(usart);
  return fmt::format("USART{} runs at {} baud (UBRR {}, U2X {})", usart, exact_speed(port),
                     port.divisor(), port.is_doubled() ? "on" : "off");
}

std::string where_and_when(const Microcontroller& chip) {
  return fmt::format("at PC {:#06x}, {:.3f} s after power-on", chip.cpu().pc(),
                     static_cast<double>(chip.cpu().cycle()) / kCyclesPerSecond);
}

}  // namespace

Baud speed_of(const Usart& usart) {
  return intended_speed(usart).value_or(exact_speed(usart));
}

std::string describe_wrong_speed(const Microcontroller& chip, std::size_t usart, Baud expected) {
  return fmt::format("the firmware has a wrong baud rate {}: {}, not {}", where_and_when(chip),
                     describe_speed(chip, usart), expected);
}

void FaultReporter::report(const Microcontroller& chip, const std::string& what,
                           const std::string& cause, UnitOutputs& outputs) {
  const Cycle now = chip.cpu().cycle();
  // A firmware that restarts in a loop would drown everything else.
  if (cause == last_cause_ && now - last_reported_ < kCyclesPerSecond) return;
  last_cause_ = cause;
  last_reported_ = now;
  outputs.firmware_fault(fmt::format("{} {} {}: {}", who_, what, where_and_when(chip), cause));
}

void FaultReporter::check_speed(const Microcontroller& chip, std::size_t usart,
                                UnitOutputs& outputs) {
  const Usart& port = chip.usart(usart);
  const Cycle since = port.configured_at();
  if (since == speed_checked_.at(usart) || chip.cpu().cycle() < since + kSpeedSettlingTime) return;
  speed_checked_.at(usart) = since;
  if (!port.is_in_use() || intended_speed(port)) return;
  report(chip, "has a wrong baud rate",
         describe_speed(chip, usart) + ", which is no speed of a sign", outputs);
}

}  // namespace signrig::avr
