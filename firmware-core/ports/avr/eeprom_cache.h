// The first bytes of the EEPROM, written in the background. A cell takes 3.4 ms, in which a fast
// line would overflow its buffer.
#pragma once

#include <avr/eeprom.h>
#include <stdint.h>

namespace signrig {
namespace firmware {

template <uint8_t kSize>
class EepromCache {
 public:
  void load() { eeprom_read_block(cells_, nullptr, kSize); }

  uint8_t read(uint16_t offset) const { return cells_[offset]; }
  void write(uint16_t offset, uint8_t value) {
    cells_[offset] = value;
    unchecked_ = kSize;
  }

  // Does what it can without waiting. Call it often.
  void write_back() {
    while (unchecked_ > 0 && eeprom_is_ready()) {
      const uint16_t offset = kSize - unchecked_--;
      eeprom_update_byte(reinterpret_cast<uint8_t*>(offset), cells_[offset]);
    }
  }

 private:
  uint8_t cells_[kSize] = {};
  uint8_t unchecked_ = 0;  // This many, at the end, may differ from the EEPROM.
};

}  // namespace firmware
}  // namespace signrig
