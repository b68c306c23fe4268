// A serial line, with the account of when its bytes cross and of which ones come back as an echo.
#pragma once

#include <deque>
#include <memory>
#include <string>

#include "emulator/bench/unit.h"
#include "emulator/serial/serial_line.h"

namespace signrig::conformance {

class Wire {
 public:
  // `margin` is how long bytes may linger in drivers and adapters.
  Wire(std::string path, Baud speed, Time margin);

  const std::string& path() const { return path_; }
  Baud speed() const { return speed_; }
  void set_speed(Baud speed);

  // Native USB and unpaced ptys carry bytes in no time, whatever their speed.
  void set_paced(bool paced) { is_paced_ = paced; }
  bool is_paced() const { return is_paced_; }
  bool has_real_speed() const { return is_paced_ && line_->has_real_speed(); }
  void drop_echo() { drops_echo_ = true; }

  Time wire_time(std::size_t bytes) const;
  // When all that was sent has crossed. It is worked out, since draining a pty returns at once.
  Time clear_at() const { return clear_at_; }

  void send(ByteView bytes);
  // Returns as soon as there are bytes, or with none at the deadline.
  Bytes receive(Time deadline);
  // Discards input until none has come for `quiet`, or until the deadline.
  void drain(Time quiet, Time deadline);

 private:
  void take_input(Time deadline);

  std::string path_;
  std::unique_ptr<SerialLine> line_;
  Baud speed_;
  Time margin_;
  bool is_paced_ = true;
  bool drops_echo_ = false;
  Time clear_at_{};
  std::deque<std::uint8_t> echo_due_;
  Bytes input_;
};

}  // namespace signrig::conformance
