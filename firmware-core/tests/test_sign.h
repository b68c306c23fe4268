// A sign on a board of plain memory, with a clock that the test moves.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "firmware-core/readerboard/sign.h"

namespace signrig::firmware {

class TestBoard final : public Board {
 public:
  TestBoard() { eeprom.fill(0xFF); }

  void set_speed(Link link, Baud speed) override { (link == Link::kUsb ? usb : bus) = speed; }
  void transmit(Link /*link*/, uint8_t byte) override { sent += static_cast<char>(byte); }
  uint8_t read_eeprom(uint16_t offset) override { return eeprom.at(offset); }
  void write_eeprom(uint16_t offset, uint8_t value) override {
    eeprom.at(offset) = value;
    ++writes;
  }

  Baud usb = kClosed;
  Baud bus = kClosed;
  std::string sent;
  std::array<uint8_t, kSettingsBytes> eeprom{};
  int writes = 0;
};

class TestSign {
 public:
  explicit TestSign(Device device = Device::kReaderboardRgb, Protocol protocol = Protocol::kDraft3,
                    Millis start = 0)
      : dialect_(dialect_of(device, protocol)), now_(start) {
    restart();
  }

  void restart() {
    sign_.emplace(board, dialect_);
    sign_->start(now_);
  }

  // Returns what the last byte gave.
  Event send(std::string_view bytes, Link link = Link::kUsb) {
    Event event{};
    for (const char byte : bytes) event = sign_->receive(link, static_cast<uint8_t>(byte));
    return event;
  }

  std::string ask(std::string_view bytes) {
    board.sent.clear();
    send(bytes);
    return board.sent;
  }

  void wait(Millis time) { sign_->advance(now_ += time); }

  const Sign& sign() const { return *sign_; }
  const State& state() const { return sign_->state(); }

  TestBoard board;

 private:
  Dialect dialect_;
  Millis now_;
  std::optional<Sign> sign_;
};

}  // namespace signrig::firmware
