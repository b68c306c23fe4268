// The kinds of sign, the protocols that they speak, and the links that they listen on.
#pragma once

#include <stdint.h>

namespace signrig {
namespace firmware {

enum class Device : uint8_t {
  kReaderboardRgb,
  kReaderboardMono,
  kReaderboardLegacy,
  kBusylight,
  kBriteBlox,
};

enum class Protocol : uint8_t { kDraft1, kDraft2, kDraft3, kFw2, kBusylight1, kBriteBlox };

enum class Link : uint8_t { kUsb, kBus };

using Baud = uint32_t;

}  // namespace firmware
}  // namespace signrig
