#pragma once

#include <stdint.h>

namespace signrig {
namespace firmware {

// Someone else's bytes, in RAM. There is no std::span on the chip.
struct ByteSpan {
  const uint8_t* data;
  uint16_t size;

  const uint8_t* begin() const { return data; }
  const uint8_t* end() const { return data + size; }
  uint8_t operator[](uint16_t index) const { return data[index]; }
};

}  // namespace firmware
}  // namespace signrig
