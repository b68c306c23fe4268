// What the command line says about a sign on a port.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "emulator/capture/capture.h"
#include "emulator/capture/dialect.h"
#include "emulator/capture/identify/identity.h"
#include "emulator/serial/serial_line.h"

namespace signrig::conformance {

// Speeds that a device may be given without proof that it can be reached at them.
struct RiskedSpeeds {
  std::set<Baud> named;
  bool all = false;  // Which leaves out 1200.

  bool include(Baud speed) const { return named.contains(speed) || (all && speed != kTouchSpeed); }
};

struct PortOptions {
  std::string usb_path;
  std::string bus_path;       // Empty if there is no adapter.
  std::string power_command;  // Empty if there is no relay.
  std::optional<Baud> given_speed;
  // As the probe has found them.
  Model model;
  Identity identity;
  Baud speed = kFactorySpeed;
  std::optional<int> boards;  // Of a marquee.
  bool allow_config = false;
  RiskedSpeeds risked;
  bool is_ours = false;
  Duration tolerance{40};
  Duration boot_time{30'000};
  // For news between captures, as plain text.
  std::function<void(const std::string&)> say = [](const std::string&) {};

  TouchSpeed touch_speed() const {
    return risked.include(kTouchSpeed) ? TouchSpeed::kNamed
                                       : touch_speed_if_named(given_speed.value_or(0));
  }
  // A lamp test blocks a sign for longer than it takes to start.
  Duration longest_busy() const { return 2 * boot_time; }
};

// Throws if an option doesn't go with the model.
void check_port_options(const PortOptions& options);

}  // namespace signrig::conformance
