// What the command line says about a sign on a port.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "conformance/capture/capture.h"
#include "conformance/replies/dialect.h"

namespace signrig::conformance {

struct PortOptions {
  std::string usb_path;
  std::string bus_path;       // Empty if there is no adapter.
  std::string power_command;  // Empty if there is no relay.
  std::optional<Baud> given_speed;
  // As the probe has found them.
  Model model;
  Baud speed = kFactorySpeed;
  std::optional<int> boards;  // Of a marquee.
  bool allow_config = false;
  bool is_ours = false;
  Duration tolerance{40};
  Duration boot_time{30'000};
  // For news between captures, as plain text.
  std::function<void(const std::string&)> say = [](const std::string&) {};
};

// Throws if an option doesn't go with the model.
void check_port_options(const PortOptions& options);

}  // namespace signrig::conformance
