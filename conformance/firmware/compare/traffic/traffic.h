// Seeded traffic for a sign, valid and invalid. It is the same on every platform.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conformance/firmware/compare/traffic/random.h"
#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig::conformance {

namespace bus {

constexpr std::uint8_t kHeaderKind = 0xF0;  // The rest of a header's first byte is an address.
constexpr std::uint8_t kAllOff = 0x80;
constexpr std::uint8_t kOneSign = 0x90;
constexpr std::uint8_t kSignList = 0xB0;
constexpr std::uint8_t kSetTopBit = 0x7E;
constexpr std::uint8_t kTakeAsItIs = 0x7F;

}  // namespace bus

// One command with its framing, or what a mutation left of it.
struct Message {
  Link link = Link::kUsb;
  Bytes bytes;

  bool operator==(const Message&) const = default;
};

// Up to 32 messages for a sign that starts afresh.
struct Burst {
  std::vector<Message> messages;
  std::optional<int> address = {};  // The bus is enabled, at this address.
  bool asks_on_bus = false;         // The closing queries go over the bus.
};

// The bytes of a command as they stand behind a bus header.
Bytes escaped_for_bus(ByteView command);

struct TrafficOptions {
  Model model;
  bool has_bus = false;
  int boards = 1;  // Of a marquee.
  bool with_mutations = true;
};

// It may hold queries, and commands that write the EEPROM: see compare/rounds/sendable.h.
Burst generate_burst(Random& random, const TrafficOptions& options);

}  // namespace signrig::conformance
