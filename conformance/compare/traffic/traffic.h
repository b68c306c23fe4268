// Seeded traffic for a sign, valid and invalid. It is the same on every platform.
#pragma once

#include <optional>
#include <vector>

#include "conformance/compare/traffic/dice.h"
#include "emulator/bench/models.h"
#include "support/bytes.h"

namespace signrig::conformance {

// One command with its framing, or what a mutation left of it.
struct Message {
  Link link = Link::kUsb;
  Bytes bytes;

  bool operator==(const Message&) const = default;
};

// A short scenario for a sign that starts afresh.
struct Round {
  std::vector<Message> messages;
  std::optional<int> address = {};  // The bus is enabled, at this address.
  bool asks_on_bus = false;         // The closing queries go over the bus.
};

struct TrafficOptions {
  Model model;
  bool has_bus = false;
  int boards = 1;  // Of a marquee.
  bool with_mutations = true;
};

// It may hold queries, and commands that write the EEPROM: see compare/fairness.h.
Round generate_round(Dice& dice, const TrafficOptions& options);

}  // namespace signrig::conformance
