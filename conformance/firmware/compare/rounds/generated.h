// The rounds that no capture holds. They are written from the guides, not from any firmware.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conformance/firmware/compare/rounds/round.h"

namespace signrig::conformance {

// What the traffic is for.
struct Audience {
  std::vector<Model> models;  // Of one device. The rounds are for the first.
  std::optional<int> boards = {};
  bool has_bus = false;
  // A real sign gets nothing that could cut it off, and nothing that only sight could judge.
  bool is_real = false;
  bool may_write_eeprom = true;

  CaptureHeader header(std::string name, std::optional<int> address = {}) const;
};

// Shows a sign's versions, its hardware, the speed of its scan, and a sample of each font.
Round calibration_round(const Audience& audience);

// They go through every value of a kind: each glyph, note, speed, address and transition, and each
// byte in each field of each command. A one-line mistake often spoils just one value.
std::vector<Round> sweep_rounds(const Audience& audience);

// They hold `commands` random commands in all, which find what depends on their order.
std::vector<PlannedRound> random_rounds(const Audience& audience, std::uint64_t seed,
                                        std::size_t commands);

}  // namespace signrig::conformance
