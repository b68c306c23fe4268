#pragma once

#include <stdint.h>
#include <string.h>

#include "firmware-core/base/byte_span.h"

namespace signrig {
namespace firmware {

// Up to kCapacity bytes. The parser enforces the limits; what would not fit all the same is
// dropped.
template <uint16_t kCapacity>
class Buffer {
 public:
  void clear() { size_ = 0; }
  void push(uint8_t byte) {
    if (size_ < kCapacity) bytes_[size_++] = byte;
  }
  void assign(ByteSpan bytes) {
    size_ = bytes.size < kCapacity ? bytes.size : kCapacity;
    memcpy(bytes_, bytes.data, size_);
  }
  // Makes it `size` bytes of zero.
  void zero(uint16_t size) {
    size_ = size;
    memset(bytes_, 0, size);
  }

  uint16_t size() const { return size_; }
  ByteSpan span() const { return {bytes_, size_}; }
  uint8_t operator[](uint16_t index) const { return bytes_[index]; }
  uint8_t& operator[](uint16_t index) { return bytes_[index]; }

 private:
  uint8_t bytes_[kCapacity] = {};
  uint16_t size_ = 0;
};

}  // namespace firmware
}  // namespace signrig
