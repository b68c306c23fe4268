#include "emulator/live/speed_change.h"

#include "firmware-core/base/ascii.h"
#include "firmware-core/settings/settings.h"

namespace signrig {
namespace {

// = <address> <USB speed> <bus speed> <global address>
bool ends_with_configure(ByteView bytes, Baud speed) {
  if (bytes.size() < 5 || bytes.last(5)[0] != '=') return false;
  const std::uint8_t code = firmware::decode_hex(bytes.last(5)[2]);
  return code < firmware::kSpeedCount && firmware::baud_of(code) == speed;
}

}  // namespace

std::size_t end_of_speed_change(Model model, ByteView bytes, Baud speed) {
  if (!has_bus(model)) return 0;
  while (!bytes.empty() && !ends_with_configure(bytes, speed))
    bytes = bytes.first(bytes.size() - 1);
  return bytes.size();
}

}  // namespace signrig
