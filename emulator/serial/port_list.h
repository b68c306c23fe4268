// Which serial ports there are, and what USB says of them. Nothing here opens a port.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace signrig {

// The text comes from the device, and may be empty.
struct UsbIdentity {
  int vendor_id = 0;
  int product_id = 0;
  std::string maker;
  std::string product;
  std::string serial;

  bool operator==(const UsbIdentity&) const = default;
};

struct PortInfo {
  std::string device;
  std::optional<UsbIdentity> usb;
};

// Links are followed. Nothing unless libserialport knows the port.
std::optional<PortInfo> describe_port(const std::string& path);

// USB ports first, then by name.
std::vector<PortInfo> list_ports();

}  // namespace signrig
