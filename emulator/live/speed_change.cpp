#include "emulator/live/speed_change.h"

#include <algorithm>

#include "firmware-core/base/ascii.h"
#include "firmware-core/briteblox/codes.h"
#include "firmware-core/settings/settings.h"

namespace signrig {
namespace {

// = <address> <USB speed> <bus speed> <global address>
std::optional<Baud> speed_configured(ByteView bytes) {
  if (bytes.size() < 5 || bytes.last(5)[0] != '=') return std::nullopt;
  const std::uint8_t code = firmware::decode_hex(bytes.last(5)[2]);
  if (code >= firmware::kSpeedCount) return std::nullopt;
  return firmware::baud_of(code);
}

// <password> <command>
std::optional<Baud> speed_commanded(ByteView bytes) {
  const auto command = static_cast<firmware::ChipCommand>(bytes.back());
  if (!firmware::selects_speed(command) || bytes.size() <= firmware::kPasswordLength) {
    return std::nullopt;
  }
  const ByteView before = bytes.first(bytes.size() - 1).last(firmware::kPasswordLength);
  if (!std::ranges::equal(before, firmware::kPassword)) return std::nullopt;
  return firmware::speed_of(command);
}

}  // namespace

std::optional<SpeedChange> last_speed_change(Model model, ByteView bytes) {
  const auto speed_set = model.device == Device::kBriteBlox ? speed_commanded : speed_configured;
  for (std::size_t end = bytes.size(); end > 0; --end) {
    if (const auto speed = speed_set(bytes.first(end))) return SpeedChange{end, *speed};
  }
  return std::nullopt;
}

}  // namespace signrig
