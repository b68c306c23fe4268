// All that is known of the one sign that a port, an image or a sketch stands for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/firmware/targets/hardware.h"
#include "emulator/capture/capture.h"
#include "emulator/capture/identify/identity.h"

namespace signrig::conformance {

class SignProfile {
 public:
  // Looks its hardware up.
  explicit SignProfile(Identity identity);

  const Identity& identity() const { return identity_; }
  // As findings_in gives them, and what its hardware lacks.
  std::vector<std::string> findings() const;
  // Why this sign must skip the capture, if it must.
  std::optional<std::string> refusal(const Capture& capture) const;

 private:
  bool lacks_bus() const { return hardware_ && !hardware_->has_bus; }

  Identity identity_;
  std::optional<Hardware> hardware_;
};

}  // namespace signrig::conformance
