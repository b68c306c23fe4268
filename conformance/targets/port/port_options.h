// What the command line says about a sign on a port.
#pragma once

#include <optional>
#include <string>

#include "conformance/capture/capture.h"
#include "conformance/replies/dialect.h"

namespace signrig::conformance {

struct PortOptions {
  std::string usb_path;
  std::string bus_path;  // Empty if there is no adapter.
  Model model;
  Baud speed = kFactorySpeed;
  std::optional<int> boards;  // Of a marquee.
  bool allow_config = false;
  bool is_ours = false;
  Duration tolerance{40};
  Duration boot_time{30'000};
};

// Throws if an option doesn't go with the model.
void check_port_options(const PortOptions& options);

}  // namespace signrig::conformance
