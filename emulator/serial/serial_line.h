// A serial port, raw and 8N1. Every failure is an Error that names the port.
#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "emulator/bench/models.h"
#include "support/bytes.h"
#include "support/error.h"

namespace signrig {

class SerialLine {
 public:
  virtual ~SerialLine() = default;

  virtual void set_speed(Baud speed) = 0;
  // Takes as many bytes as fit, without waiting, and returns their number.
  virtual std::size_t write(ByteView bytes) = 0;
  // Returns as soon as there are bytes, or with none after the timeout.
  virtual Bytes read(std::chrono::milliseconds timeout) = 0;
};

// libserialport refuses ptys, so those go through termios, unless the preload library is loaded.
std::unique_ptr<SerialLine> open_serial_line(const std::string& path);

std::unique_ptr<SerialLine> open_pty_line(const std::string& path);
std::unique_ptr<SerialLine> open_device_line(const std::string& path);
// Whether libserialport knows the port. It is not opened.
bool passes_for_device(const std::string& path);

}  // namespace signrig
