// Which devices speak which protocols, and the names that users know them by.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "firmware-core/base/model.h"

namespace signrig {

using firmware::Baud;
using firmware::Device;
using firmware::Link;
using firmware::Protocol;

struct Model {
  Device device = Device::kReaderboardRgb;
  Protocol protocol = Protocol::kDraft3;

  bool operator==(const Model&) const = default;
};

// Every pair that goes together, the preferred first.
std::span<const Model> all_models();

// The first model with this device and protocol. Throws, with the pairs that exist, if none has.
Model choose_model(std::optional<Device> device, std::optional<Protocol> protocol);

bool is_readerboard(Device device);
bool has_bus(Model model);

// Throws unless such a sign can have this address on the bus.
void check_address(Model model, std::int64_t address);

std::string_view name_of(Device device);
std::string_view name_of(Protocol protocol);
std::string_view name_of(Link link);
std::string name_of(Model model);  // "readerboard-rgb/draft3"

std::span<const std::string_view> device_names();
std::span<const std::string_view> protocol_names();

// Letter case doesn't matter. An unknown name throws, with a suggestion.
Device parse_device(std::string_view name);
Protocol parse_protocol(std::string_view name);

}  // namespace signrig
