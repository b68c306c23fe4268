// The narrator of a BriteBlox marquee.
#pragma once

#include <bitset>

#include "emulator/narration/narrator.h"
#include "emulator/narration/transcript.h"
#include "emulator/units/marquee_unit.h"

namespace signrig::narration {

// Its marquee has started, and is given all the time that it needs after each command.
class MarqueeNarrator final : public Narrator, private UnitOutputs {
 public:
  MarqueeNarrator(const SignSpec& spec, const NarratorOptions& options, Audience& audience);

  void hear(Link link, ByteView bytes, const Position& from) override;
  void end(Link link) override;
  void preview(Link link) override;
  Baud speed(Link /*link*/) const override { return *unit_.speed(Link::kUsb); }
  Appearance appearance() const override { return unit_.appearance(); }

  // While a command is told, this is as the command found it.
  bool has_chip(std::uint8_t address) const { return addresses_[address]; }
  // How long some chip hears nothing after the latest command.
  Time deaf_time() const { return deaf_time_; }

 private:
  void transmit(Link /*link*/, ByteView /*bytes*/, Baud /*speed*/) override {}
  void eeprom_written() override {}
  void firmware_fault(const std::string& /*report*/) override {}

  void hear_address(std::uint8_t byte);
  void obey(ByteView command);
  void finish_command();
  void close();
  void tell_addresses(std::size_t count);
  void note_addresses();

  Audience& audience_;
  bool pictures_;
  MarqueeUnit unit_;
  Time now_{};
  Time deaf_time_{};
  std::bitset<256> addresses_;
  firmware::ChipDecoder decoder_;
  // The passage in progress is this many addresses, which may be a password, and then data.
  std::size_t run_ = 0;
  Transcript transcript_;
};

}  // namespace signrig::narration
