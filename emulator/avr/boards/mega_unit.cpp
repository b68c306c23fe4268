#include "emulator/avr/boards/mega_unit.h"

#include "emulator/avr/firmware_image.h"
#include "emulator/units/core_unit.h"

namespace signrig::avr {
namespace {

std::size_t usart_of(Link link) {
  return link == Link::kUsb ? 0 : 3;
}

}  // namespace

MegaUnit::MegaUnit(const SignSpec& spec)
    : model_(spec.model), flash_(spec.image->flash), eeprom_(spec.eeprom) {
  eeprom_.resize(std::max<std::size_t>(eeprom_.size(), kAtmega2560.eeprom_bytes), 0xFF);
  if (!spec.eeprom.empty()) return;
  for (const auto& [address, bytes] : flash_->program().eeprom) {
    std::ranges::copy(bytes, eeprom_.begin() + address);
  }
}

void MegaUnit::power_on(Time now, UnitOutputs& outputs) {
  outputs_ = &outputs;
  powered_at_ = now_ = now;
  board_ = Board{Microcontroller(flash_)};
}

void MegaUnit::advance_to(Time now) {
  now_ = std::max(now_, now);
  board_->chip.run_until(cycles_in(now_ - powered_at_), *this);
  for (const Link link : {Link::kUsb, Link::kBus}) {
    board_->faults.check_speed(board_->chip, usart_of(link), *outputs_);
  }
}

std::optional<Baud> MegaUnit::speed(Link link) const {
  if (!board_) return std::nullopt;
  const Usart& usart = board_->chip.usart(usart_of(link));
  return usart.is_listening() ? std::optional(speed_of(usart)) : std::nullopt;
}

void MegaUnit::receive(Link link, std::uint8_t byte, std::optional<Baud> /*speed*/) {
  const Usart& usart = board_->chip.usart(usart_of(link));
  const Cycle now = cpu().cycle();
  const Cycle first_data_bit = now - std::min(now, usart.frame_time() - usart.bit_time());
  if (link == Link::kBus && !board_->wiring.hears_bus_since(first_data_bit)) return;
  board_->chip.receive(usart_of(link), byte);
}

void MegaUnit::sent(std::size_t usart, const Usart::Frame& frame) {
  const Usart& port = board_->chip.usart(usart);
  const bool is_on_bus = usart == usart_of(Link::kBus) &&
                         board_->wiring.drives_bus_since(frame.start + port.bit_time() / 2);
  if (!is_on_bus && usart != usart_of(Link::kUsb)) return;
  outputs_->transmit(is_on_bus ? Link::kBus : Link::kUsb, {&frame.byte, 1}, speed_of(port));
}

Appearance MegaUnit::appearance() const {
  Appearance appearance = dark_appearance(model_);
  if (board_) board_->wiring.show(board_->chip, appearance);
  return appearance;
}

void MegaUnit::restore(const Snapshot& snapshot) {
  now_ = snapshot.time;
  eeprom_ = snapshot.eeprom;
  board_ = std::any_cast<const Board&>(snapshot.chips);
}

Time MegaUnit::persistence() const {
  return board_ ? time_of(board_->wiring.matrix().window(board_->chip.cpu().cycle())) : Time{};
}

std::optional<Time> MegaUnit::refresh_period() const {
  const auto period = board_->wiring.matrix().period(board_->chip.cpu().cycle());
  return period ? std::optional(time_of(*period)) : std::nullopt;
}

std::string MegaUnit::speed_fault(Link link, Baud expected) const {
  return describe_wrong_speed(board_->chip, usart_of(link), expected);
}

}  // namespace signrig::avr
