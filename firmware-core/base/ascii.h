// Characters, and the ways that the protocols write numbers with them.
#pragma once

#include <stdint.h>

namespace signrig {
namespace firmware {

constexpr uint8_t kEndOfCommand = 0x04;
constexpr uint8_t kEscape = 0x1B;

// What the decoders return for a byte that they don't know. It is above every valid value.
constexpr uint8_t kInvalid = 0xFF;

inline uint8_t to_upper(uint8_t byte) {
  return byte >= 'a' && byte <= 'z' ? static_cast<uint8_t>(byte - 'a' + 'A') : byte;
}

inline bool is_letter(uint8_t byte) {
  return to_upper(byte) >= 'A' && to_upper(byte) <= 'Z';
}

// Numbers up to 63 travel as one byte, counted from '0'.
inline uint8_t decode_number(uint8_t byte, uint8_t most) {
  return byte >= '0' && byte - '0' <= most ? static_cast<uint8_t>(byte - '0') : kInvalid;
}

inline uint8_t encode_number(uint8_t value) {
  return static_cast<uint8_t>('0' + value);
}

inline uint8_t decode_hex(uint8_t byte) {
  const uint8_t upper = to_upper(byte);
  return upper >= 'A' && upper <= 'F' ? static_cast<uint8_t>(upper - 'A' + 10)
                                      : decode_number(byte, 9);
}

inline uint8_t encode_hex(uint8_t nibble) {
  return static_cast<uint8_t>(nibble < 10 ? '0' + nibble : 'a' + nibble - 10);
}

}  // namespace firmware
}  // namespace signrig
