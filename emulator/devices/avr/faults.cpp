#include "emulator/devices/avr/faults.h"

#include "emulator/devices/boards/sign_speeds.h"

namespace signrig::avr {
namespace {

// A divisor is written in several steps, and those between mean nothing.
constexpr Cycle kSpeedSettlingTime = 5 * kCyclesPerMillisecond;

Baud exact_speed(const Usart& usart) {
  return static_cast<Baud>((kCyclesPerSecond + usart.bit_time() / 2) / usart.bit_time());
}

std::optional<Baud> intended_speed(const Usart& usart) {
  return sign_speed_near(exact_speed(usart));
}

FirmwareFault usart_fault(FirmwareFault::Kind kind, const Microcontroller& chip, std::size_t usart,
                          Link link, const Backtrace& writer) {
  const Usart& port = chip.usart(usart);
  const UartSetting::Registers registers{static_cast<int>(port.layout().number),
                                         static_cast<int>(port.divisor()), port.is_doubled()};
  FirmwareFault fault{.kind = kind,
                      .uptime = time_of(port.configured_at()),
                      .uart = UartSetting{link, exact_speed(port), port.frame_format(), registers}};
  if (!writer.empty()) fault.place = chip.cpu().symbols().locate(writer);
  return fault;
}

}  // namespace

Baud speed_of(const Usart& usart) {
  return intended_speed(usart).value_or(exact_speed(usart));
}

FirmwareFault wrong_speed(const Microcontroller& chip, std::size_t usart, Link link,
                          std::optional<Baud> expected) {
  FirmwareFault fault = usart_fault(FirmwareFault::Kind::kWrongSpeed, chip, usart, link,
                                    chip.divisor_written_at(usart));
  fault.expected_speed = expected;
  return fault;
}

void FaultReporter::report(const Microcontroller& chip, FirmwareFault fault, UnitOutputs& outputs) {
  const Cycle now = chip.cpu().cycle();
  // A firmware that restarts in a loop would drown everything else.
  if (fault == last_ && now - last_reported_ < kCyclesPerSecond) return;
  last_ = fault;
  last_reported_ = now;
  fault.place = chip.cpu().symbols().locate(chip.cpu().backtrace());
  fault.uptime = time_of(now);
  fault.board = board_;
  outputs.firmware_fault(fault);
}

void FaultReporter::check_speed(const Microcontroller& chip, std::size_t usart, Link link,
                                UnitOutputs& outputs) {
  const Usart& port = chip.usart(usart);
  const Cycle since = port.configured_at();
  if (since == speed_checked_.at(usart) || chip.cpu().cycle() < since + kSpeedSettlingTime) return;
  speed_checked_.at(usart) = since;
  if (!port.is_in_use()) return;
  const auto tell = [&](FirmwareFault fault) {
    fault.board = board_;
    outputs.firmware_fault(fault);
  };
  // A second stop bit only spaces the bytes.
  if (!port.frame_format().starts_with("8N")) {
    tell(usart_fault(FirmwareFault::Kind::kWrongFormat, chip, usart, link,
                     chip.format_written_at(usart)));
  }
  if (!intended_speed(port)) tell(wrong_speed(chip, usart, link, std::nullopt));
}

}  // namespace signrig::avr
