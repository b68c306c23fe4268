#include "emulator/devices/avr/arduino_unit.h"

#include <algorithm>
#include <map>

#include "emulator/devices/core/core_unit.h"

namespace signrig::avr {
namespace {

struct Unheard final : UnitOutputs {
  void transmit(Link /*link*/, ByteView /*bytes*/, Baud /*speed*/) override {}
  void eeprom_written() override {}
  void firmware_fault(const FirmwareFault& /*fault*/) override {}
};

}  // namespace

ArduinoUnit::ArduinoUnit(const SignSpec& spec, const FirmwareImage& image)
    : model_(spec.model), flash_(image.flash), eeprom_(spec.eeprom) {
  eeprom_.resize(std::max<std::size_t>(eeprom_.size(), chip_kind().eeprom_bytes), 0xFF);
  if (!spec.eeprom.empty()) return;
  for (const auto& [address, bytes] : flash_->program().eeprom) {
    std::ranges::copy(bytes, eeprom_.begin() + address);
  }
}

void ArduinoUnit::power_on(Time now, UnitOutputs& outputs) {
  outputs_ = &outputs;
  powered_at_ = now_ = now;
  board_ = Board{Microcontroller(flash_), ArduinoWiring(model_)};
}

std::optional<std::size_t> ArduinoUnit::usart_of(Link link) const {
  const int number = link == Link::kUsb ? 0 : pin_map_of(model_).bus_port;
  const auto usarts = chip_kind().usarts;
  const auto found = std::ranges::find(usarts, number, &UsartLayout::number);
  if (found == usarts.end()) return std::nullopt;
  return found - usarts.begin();
}

std::optional<Cycle> ArduinoUnit::unread_since(Link link) const {
  if (is_native_usb(link)) return board_->chip.usb_unread_since();
  const auto usart = usart_of(link);
  return usart ? board_->chip.unread_since(*usart) : std::nullopt;
}

void ArduinoUnit::advance_to(Time now) {
  now_ = std::max(now_, now);
  board_->chip.run_until(cycles_in(now_ - powered_at_), *this);
  for (const Link link : {Link::kUsb, Link::kBus}) {
    if (const auto usart = usart_of(link))
      board_->faults.check_speed(board_->chip, *usart, link, *outputs_);
    note_unread_input(link);
  }
}

void ArduinoUnit::note_unread_input(Link link) {
  // The end of what the firmware was doing before, or of a reply, is no part of a stall.
  constexpr Cycle kGrace = 50 * kCyclesPerMillisecond;
  const std::optional<Cycle> unread = unread_since(link);
  if (!unread) return;
  const Cycle since = std::max(*unread, board_->last_sent);
  if (cpu().cycle() < since + kGrace) return;
  evidence_.left_unread(link, powered_at_ + time_of(since), now_, cpu().backtrace());
}

bool ArduinoUnit::has_unread_input() const {
  return board_ && (unread_since(Link::kUsb) || unread_since(Link::kBus));
}

std::vector<SerialProblem> ArduinoUnit::serial_problems() const {
  return evidence_.problems(
      [this](const Backtrace& trace) { return flash_->program().symbols.locate(trace); });
}

void ArduinoUnit::port_changed(Port port) {
  const bool was_driving = board_->wiring.drives_bus();
  board_->wiring.port_changed(port, board_->chip);
  if (was_driving && !board_->wiring.drives_bus()) evidence_.driver_turned_off(cpu().backtrace());
}

void ArduinoUnit::input_dropped(std::size_t usart) {
  evidence_.dropped_by_handler(usart == usart_of(Link::kUsb) ? Link::kUsb : Link::kBus);
}

std::optional<Baud> ArduinoUnit::speed(Link link) const {
  if (!board_) return std::nullopt;
  if (is_native_usb(link)) return board_->usb_pace;
  const auto number = usart_of(link);
  if (!number) return std::nullopt;
  const Usart& usart = board_->chip.usart(*number);
  return usart.is_listening() ? std::optional(speed_of(usart)) : std::nullopt;
}

bool ArduinoUnit::listens_at(Link link, Baud line) const {
  return is_native_usb(link) || Unit::listens_at(link, line);
}

void ArduinoUnit::receive(Link link, std::uint8_t byte, std::optional<Baud> speed) {
  if (is_native_usb(link)) {
    board_->usb_pace = speed.value_or(board_->usb_pace);
    return board_->chip.receive_over_usb(byte);
  }
  const auto number = usart_of(link);
  if (!number) return;
  const Usart& usart = board_->chip.usart(*number);
  const Cycle now = cpu().cycle();
  const Cycle first_data_bit = now - std::min(now, usart.frame_time() - usart.bit_time());
  if (link == Link::kBus && !board_->wiring.hears_bus_since(first_data_bit)) {
    evidence_.missed_without_receiver();
  } else if (!board_->chip.receive(*number, byte)) {
    evidence_.overran(link);
  }
}

void ArduinoUnit::sent(std::size_t usart, const Usart::Frame& frame) {
  const Usart& port = board_->chip.usart(usart);
  const bool is_on_bus = usart == usart_of(Link::kBus) &&
                         board_->wiring.drives_bus_since(frame.start + port.bit_time() / 2);
  board_->last_sent = frame.end;
  if (!is_on_bus && usart == usart_of(Link::kBus)) evidence_.sent_without_driver();
  if (!is_on_bus && usart != usart_of(Link::kUsb)) return;
  outputs_->transmit(is_on_bus ? Link::kBus : Link::kUsb, {&frame.byte, 1}, speed_of(port));
}

void ArduinoUnit::sent_over_usb(ByteView bytes) {
  board_->last_sent = cpu().cycle();
  outputs_->transmit(Link::kUsb, bytes, board_->usb_pace);
}

std::span<std::uint8_t, I2cEeprom::kSize> ArduinoUnit::i2c_cells() {
  const std::size_t first = chip_kind().eeprom_bytes;
  eeprom_.resize(std::max(eeprom_.size(), first + I2cEeprom::kSize), I2cEeprom::kErased);
  return std::span(eeprom_).subspan(first).first<I2cEeprom::kSize>();
}

bool ArduinoUnit::i2c_start(std::uint8_t address_byte) {
  return model_.device != Device::kBusylight &&
         board_->i2c_eeprom.start(address_byte, time_of(cpu().cycle()));
}

std::uint8_t ArduinoUnit::i2c_read(bool acknowledged) {
  return board_->i2c_eeprom.read(i2c_cells(), acknowledged);
}

void ArduinoUnit::i2c_stop() {
  if (board_->i2c_eeprom.stop(i2c_cells(), time_of(cpu().cycle()))) outputs_->eeprom_written();
}

Appearance ArduinoUnit::appearance() const {
  Appearance appearance = dark_appearance(model_);
  if (board_) board_->wiring.show(board_->chip, appearance);
  return appearance;
}

void ArduinoUnit::restore(const Snapshot& snapshot) {
  now_ = powered_at_ + snapshot.time;
  eeprom_ = snapshot.eeprom;
  board_ = std::any_cast<const Board&>(snapshot.chips);
}

Time ArduinoUnit::persistence() const {
  return board_ ? time_of(board_->wiring.persistence(board_->chip.cpu().cycle())) : Time{};
}

PinReadings ArduinoUnit::read_pins() const {
  return board_ ? board_->wiring.read_pins(board_->chip) : PinReadings{};
}

FirmwareFault ArduinoUnit::speed_fault(Link link, Baud expected) const {
  if (const auto usart = usart_of(link)) return wrong_speed(board_->chip, *usart, link, expected);
  return {.kind = FirmwareFault::Kind::kWrongSpeed,
          .uart = UartSetting{link, speed(link).value_or(0)},
          .expected_speed = expected};
}

UsbObstacle ArduinoUnit::usb_obstacle() const {
  if (is_native_usb(Link::kUsb)) return board_->chip.usb_host().obstacle();
  const Usart& usart = board_->chip.usart(0);
  if (!usart.is_clocked()) return UsbObstacle::kUsartStopped;
  return usart.is_listening() ? UsbObstacle::kNone : UsbObstacle::kReceiverOff;
}

std::optional<Whereabouts> ArduinoUnit::whereabouts() const {
  if (!board_) return std::nullopt;
  // A copy is run on and looked at. The step is prime, so as to keep time with no timer.
  constexpr int kLooks = 200;
  constexpr Cycle kStep = 7919;
  ArduinoUnit copy = *this;
  Unheard unheard;
  copy.outputs_ = &unheard;
  Microcontroller& chip = copy.board_->chip;
  std::map<Backtrace, std::size_t> sightings;
  bool interrupts_were_on = false;
  for (int look = 0; look < kLooks; ++look) {
    chip.run_until(chip.cpu().cycle() + kStep, copy);
    ++sightings[chip.cpu().backtrace()];
    interrupts_were_on = interrupts_were_on || chip.cpu().interrupts_are_on();
  }
  return Whereabouts{.place = chip.cpu().symbols().locate(usual_place(sightings)),
                     .is_asleep = chip.is_asleep(),
                     .has_interrupts_off = !interrupts_were_on,
                     .obstacle = usb_obstacle()};
}

}  // namespace signrig::avr
