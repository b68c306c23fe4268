// A readerboard on an Arduino Mega, or a Busylight on a Pro Micro, running an image.
#pragma once

#include "emulator/devices/avr/arduino_wiring.h"
#include "emulator/devices/avr/faults.h"
#include "emulator/devices/avr/firmware_image.h"
#include "emulator/devices/boards/firmware_unit.h"
#include "emulator/devices/boards/i2c_eeprom.h"

namespace signrig::avr {

class ArduinoUnit final : public FirmwareUnit, private Surroundings {
 public:
  ArduinoUnit(const SignSpec& spec, const FirmwareImage& image);

  void power_on(Time now, UnitOutputs& outputs) override;
  void power_off() override { board_.reset(); }
  void advance_to(Time now) override;
  std::optional<Time> next_event() const override { return now_ + kGlance; }
  std::optional<Baud> speed(Link link) const override;
  bool listens_at(Link link, Baud line) const override;
  void receive(Link link, std::uint8_t byte, std::optional<Baud> speed) override;
  Appearance appearance() const override;
  // The chip's own cells. The 24LC256's follow, from when the firmware first uses I2C.
  Bytes& eeprom() override { return eeprom_; }

  Snapshot snapshot() override { return {now_ - powered_at_, eeprom_, *board_}; }
  void restore(const Snapshot& snapshot) override;
  PinReadings read_pins() const override;
  Time persistence() const override;
  bool has_unread_input() const override;
  std::vector<SerialProblem> serial_problems() const override;
  FirmwareFault speed_fault(Link link, Baud expected) const override;
  std::optional<Whereabouts> whereabouts() const override;

  // For measurements, while it has power.
  Cpu& cpu() { return board_->chip.cpu(); }

 private:
  struct Board {
    Microcontroller chip;
    ArduinoWiring wiring;
    FaultReporter faults{std::nullopt};
    I2cEeprom i2c_eeprom;
    Cycle last_sent = 0;
    // Native USB has no speed, but the bench paces bytes, so it goes at the last sender's.
    Baud usb_pace = 9600;
  };

  const ChipKind& chip_kind() const { return *flash_->program().chip; }
  bool is_native_usb(Link link) const { return link == Link::kUsb && chip_kind().has_usb; }
  std::optional<std::size_t> usart_of(Link link) const;
  std::optional<Cycle> unread_since(Link link) const;
  void note_unread_input(Link link);
  UsbObstacle usb_obstacle() const;
  std::span<std::uint8_t, I2cEeprom::kSize> i2c_cells();

  void port_changed(Port port) override;
  void input_dropped(std::size_t usart) override;
  void sent(std::size_t usart, const Usart::Frame& frame) override;
  void sent_over_usb(ByteView bytes) override;
  bool i2c_start(std::uint8_t address_byte) override;
  bool i2c_write(std::uint8_t byte) override { return board_->i2c_eeprom.write(byte); }
  std::uint8_t i2c_read(bool acknowledged) override;
  void i2c_stop() override;
  std::uint8_t& eeprom_cell(std::uint16_t offset) override { return eeprom_.at(offset); }
  void eeprom_written() override { outputs_->eeprom_written(); }
  void went_wrong(const FirmwareFault& fault) override {
    board_->faults.report(board_->chip, fault, *outputs_);
  }

  Model model_;
  std::shared_ptr<const Flash> flash_;
  Bytes eeprom_;
  std::optional<Board> board_;  // Only while it has power.
  SerialEvidence evidence_;
  UnitOutputs* outputs_ = nullptr;
  Time powered_at_{};
  Time now_{};
};

}  // namespace signrig::avr
