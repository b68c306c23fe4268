// What a sign with the long status has of its own, beyond its settings.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "emulator/capture/identify/identity.h"

namespace signrig::conformance {

// By the code that D takes. What can't dim is left out.
using DimmerLevels = std::map<char, int>;

struct Extras {
  std::string serial;
  DimmerLevels dimmers;
};

// Nothing if this reply to Q doesn't give them.
std::optional<Extras> extras_in(std::string_view reply, const Identity& sign);

bool can_be_stored(std::string_view serial);
std::string serial_command(std::string_view serial);
// Joined by `separator`. If `store`, the last command writes the levels to the EEPROM.
std::string dimmer_commands(const DimmerLevels& levels, bool store, std::string_view separator);

}  // namespace signrig::conformance
