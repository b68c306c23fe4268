// Looks after the device on a port between captures. Making one waits until the device answers.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "conformance/targets/target.h"

namespace signrig::conformance {

constexpr std::string_view kWritesEeprom = "writes the EEPROM (--allow-config)";

class Steward {
 public:
  virtual ~Steward() = default;

  virtual Timing timing() const = 0;
  // The speed that the device's bus port has now.
  virtual Baud bus_speed() const = 0;
  // Why this device can't be brought to the capture's start, or back from its end.
  virtual std::optional<std::string> refusal(const Capture& capture) const = 0;

  // Finds out whether the device is deaf at a wrong speed.
  virtual bool minds_wrong_speed() = 0;
  // The power is back. Returns when the device listens; for a marquee, at once.
  virtual void await_start() = 0;
  // A capture's bytes for the USB port.
  virtual void send(ByteView bytes) = 0;

  // As in Target.
  virtual void begin(const Capture& capture) = 0;
  virtual void distrust() = 0;
  virtual void finish() = 0;
  virtual std::string lasting_changes() const = 0;
};

}  // namespace signrig::conformance
