// Getting firmware going. Nothing is known of its insides, so all of it is done over USB.
#pragma once

#include <optional>
#include <string>

#include "emulator/bench/bench.h"

namespace signrig {

// A Busylight may spell out its banner in Morse code.
constexpr Time longest_boot(Device device) {
  return std::chrono::seconds(device == Device::kBusylight ? 300 : 40);
}

// A sender on one sign's USB port, at whatever speed the sign has. It listens while it lasts.
class Handshake final : private BenchListener {
 public:
  Handshake(Bench& bench, std::size_t sign);
  Handshake(const Handshake&) = delete;
  Handshake& operator=(const Handshake&) = delete;
  ~Handshake();

  // Sends, and returns what comes back, up to a newline or a silence that long.
  std::string ask(std::string_view bytes, Time patience);
  // Repeats its spec's query until the sign answers, and waits out the late replies. Gives up at a
  // fault. Without a query, it gives the sign its time to boot, and returns false.
  bool wait_until_listening();
  // Sets the address with `=`, and clears any mark which that leaves on the matrix.
  void set_address(std::uint8_t address, std::uint8_t global_address);

  // From the end of the last request to the first byte of its reply.
  Time delay() const { return delay_; }
  const std::optional<FirmwareFault>& fault() const { return fault_; }

 private:
  void step(Time deadline);

  void on_reply(Connector from, ByteView bytes, Baud speed, SenderId to) override;
  void on_firmware_fault(std::size_t sign, const FirmwareFault& fault) override;

  Bench& bench_;
  Connector port_;
  std::string heard_;
  Time last_byte_{};
  Time delay_{};
  std::optional<FirmwareFault> fault_;
};

// What the EEPROM of that sign holds once it has been told its address.
Bytes eeprom_with_address(SignSpec spec);

}  // namespace signrig
