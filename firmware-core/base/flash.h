// Constant tables live in flash, which an AVR reads with its own instruction.
#pragma once

#include <stdint.h>
#include <string.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define SIGNRIG_FLASH PROGMEM
#else
#define SIGNRIG_FLASH
#endif

namespace signrig {
namespace firmware {

// Reads one element of a table that was declared SIGNRIG_FLASH.
template <typename T>
T from_flash(const T& element) {
#ifdef __AVR__
  T copy;
  memcpy_P(&copy, &element, sizeof copy);
  return copy;
#else
  return element;
#endif
}

inline uint8_t from_flash(const uint8_t& element) {
#ifdef __AVR__
  return pgm_read_byte(&element);
#else
  return element;
#endif
}

}  // namespace firmware
}  // namespace signrig
