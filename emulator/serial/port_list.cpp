#include "emulator/serial/port_list.h"

#include <dlfcn.h>
#include <libserialport.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <tuple>

#include "support/at_scope_exit.h"
#include "support/error.h"

namespace signrig {
namespace {

PortInfo info_of(const sp_port* port) {
  const auto text = [](const char* given) { return std::string(given != nullptr ? given : ""); };
  PortInfo info{sp_get_port_name(port), {}};
  UsbIdentity usb;
  if (sp_get_port_usb_vid_pid(port, &usb.vendor_id, &usb.product_id) == SP_OK) {
    usb.maker = text(sp_get_port_usb_manufacturer(port));
    usb.product = text(sp_get_port_usb_product(port));
    usb.serial = text(sp_get_port_usb_serial(port));
    info.usb = usb;
  }
  return info;
}

const void* library_with(const char* function) {
  Dl_info found{};
  ::dladdr(::dlsym(RTLD_DEFAULT, function), &found);
  return found.dli_fbase;
}

bool is_list_preloaded() {
  return library_with("sp_list_ports") != library_with("sp_free_port_list");
}

std::vector<PortInfo> preloaded_ports() {
  sp_port** list = nullptr;
  if (sp_list_ports(&list) != SP_OK) throw errno_error("can't list the serial ports");
  const AtScopeExit free_list([list] { sp_free_port_list(list); });
  std::vector<PortInfo> ports;
  for (sp_port** port = list; *port != nullptr; ++port) ports.push_back(info_of(*port));
  return ports;
}

// libserialport's own list opens every built-in port to learn whether a UART is behind it. Linux
// tells that in `type`.
std::vector<PortInfo> ports_in_sysfs() {
  std::vector<PortInfo> ports;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator("/sys/class/tty", absent)) {
    int uart_type = 0;
    const bool is_vacant = std::ifstream(entry.path() / "type") >> uart_type && uart_type == 0;
    if (is_vacant || !std::filesystem::exists(entry.path() / "device", absent)) continue;
    if (auto port = describe_port("/dev" / entry.path().filename())) ports.push_back(*port);
  }
  return ports;
}

}  // namespace

std::optional<PortInfo> describe_port(const std::string& path) {
  std::error_code unresolved;
  const std::string device = std::filesystem::canonical(path, unresolved);
  sp_port* port = nullptr;
  if (unresolved || sp_get_port_by_name(device.c_str(), &port) != SP_OK) return std::nullopt;
  const AtScopeExit free_port([port] { sp_free_port(port); });
  return info_of(port);
}

std::vector<PortInfo> list_ports() {
  std::vector<PortInfo> ports = is_list_preloaded() ? preloaded_ports() : ports_in_sysfs();
  std::ranges::sort(ports, {}, [](const PortInfo& port) {
    return std::tuple(!port.usb, port.device.size(), port.device);
  });
  return ports;
}

}  // namespace signrig
