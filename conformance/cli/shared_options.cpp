#include "conformance/cli/shared_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/capture/arguments.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

Option::Reader store_duration(Duration& duration) {
  return [&duration](const std::string& text) {
    const auto parsed = parse_duration(text);
    if (!parsed || *parsed == Duration::zero()) {
      throw Error(fmt::format("expected a duration from 1ms to 3600s, not '{}'", text));
    }
    duration = *parsed;
  };
}

Option::Reader store_speed(Baud& speed) {
  return [&speed](const std::string& text) {
    const auto* found = std::ranges::find(kSpeeds, parse_number(text).value_or(0));
    if (found == kSpeeds.end()) {
      throw Error(fmt::format("expected one of {}, not '{}'", fmt::join(kSpeeds, ", "), text));
    }
    speed = *found;
  };
}

}  // namespace

Option::Reader store_path(std::string& path) {
  return [&path](const std::string& text) {
    if (text.empty()) throw Error("the path is empty");
    path = text;
  };
}

void add_selection_options(std::vector<Option>& options, Selection& selection) {
  options.insert(
      options.end(),
      {{"captures", "PATH", "Capture files and folders; the shipped suite unless given",
        [&selection](const std::string& path) { selection.paths.emplace_back(path); }, true},
       {"--rule", "NAME", "Only this rule: a name, a dotted prefix or a glob; may be repeated",
        [&selection](const std::string& rule) { selection.rules.push_back(rule); }, true},
       {"--device", "NAME", "Only this device: " + list_of(device_names()),
        [&selection](const std::string& name) { selection.model.device = parse_device(name); }},
       {"--protocol", "NAME", "Only this protocol: " + list_of(protocol_names()),
        [&selection](const std::string& name) {
          selection.model.protocol = parse_protocol(name);
        }}});
}

void add_port_options(std::vector<Option>& options, PortOptions& port) {
  options.push_back({"--port", "PATH", "Run on the sign at this serial port, not the native core",
                     store_path(port.usb_path)});
  for (Option option : std::initializer_list<Option>{
           {"--bus", "PATH", "An RS-485 adapter on the sign's bus", store_path(port.bus_path)},
           {"--baud", "N", "The speed of the sign's USB port (9600)", store_speed(port.speed)},
           {"--ours", "", "The sign runs SignRig's firmware", &port.is_ours},
           {"--tolerance", "TIME", "How far the sign's timing may be off (40ms)",
            store_duration(port.tolerance)},
           {"--boot-time", "TIME", "How long to wait for a mute sign (30s)",
            store_duration(port.boot_time)}}) {
    option.needs = "--port";
    options.push_back(std::move(option));
  }
  options.push_back({"--allow-config", "",
                     "On a port, run the captures that write the EEPROM, then restore it",
                     &port.allow_config});
}

}  // namespace signrig::conformance
