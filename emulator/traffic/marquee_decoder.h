// The decoder of a BriteBlox marquee.
#pragma once

#include <bitset>
#include <vector>

#include "emulator/devices/core/marquee_unit.h"
#include "emulator/traffic/command_bytes.h"
#include "emulator/traffic/decoder.h"

namespace signrig::decoding {

// Its marquee has started, and is given all the time that it needs after each command.
class MarqueeDecoder final : public Decoder, private UnitOutputs {
 public:
  MarqueeDecoder(const SignSpec& spec, const DecoderOptions& options, DecoderListener& listener);

  void hear(Link link, ByteView bytes, const Position& from) override;
  void end(Link link) override;
  void preview(Link link) override;
  Baud speed(Link /*link*/) const override { return *unit_.speed(Link::kUsb); }
  Appearance appearance() const override { return unit_.appearance(); }

  // While a command is told, this is as the command found it.
  bool has_chip(std::uint8_t address) const { return addresses_[address]; }

  // How long some chip obeys nothing after a command.
  struct Pause {
    Time length{};
    bool loses_bytes = false;  // Otherwise the chips are only busy, and keep a backlog.
  };
  Pause latest_pause() const { return pause_; }

  // Along the chain: whether either chip of the board has been sent a column.
  std::vector<bool> drawn_boards() const;
  std::uint8_t address_of(std::size_t chip) const { return unit_.chips()[chip].address(); }

 private:
  void transmit(Link /*link*/, ByteView /*bytes*/, Baud /*speed*/) override {}
  void eeprom_written() override {}
  void firmware_fault(const FirmwareFault& /*fault*/) override {}

  void hear_address(std::uint8_t byte);
  void obey(ByteView command);
  void finish_command();
  void close();
  void tell_addresses(std::size_t count);
  void note_addresses();

  DecoderListener& listener_;
  bool pictures_;
  MarqueeUnit unit_;
  Time now_{};
  Pause pause_;
  std::bitset<256> addresses_;
  std::bitset<256> drawn_addresses_;  // Since the latest command, which may have changed them.
  std::vector<bool> drawn_boards_;    // Before it.
  firmware::ChipDecoder chip_;
  // The command in progress is this many addresses, which may be a password, and then data.
  std::size_t run_ = 0;
  CommandBytes collected_;
};

}  // namespace signrig::decoding
