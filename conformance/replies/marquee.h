// The control codes of a BriteBlox marquee, from its guide.
#pragma once

#include <array>
#include <cstdint>

#include "support/bytes.h"

namespace signrig::conformance::marquee {

constexpr std::size_t kBoardColumns = 5;
constexpr std::size_t kBoardRows = 7;

constexpr std::array<std::uint8_t, 9> kPassword{0xD0, 0xE1, 0xF3, 0xF3, 0xD7,
                                                0xEF, 0xF2, 0xE4, 0xFF};
// Bytes below this are data.
constexpr std::uint8_t kFirstAddress = 0x80;
constexpr std::array<std::uint8_t, 5> kEepromCommands{0x85, 0x86, 0x8F, 0x9E, 0x9F};

}  // namespace signrig::conformance::marquee
