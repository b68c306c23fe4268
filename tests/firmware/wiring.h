// The Mega in the manner of an Arduino sketch: a pin at a time, busy waits and small buffers.
#pragma once

#include <stdint.h>

enum Pin {
  D0,
  SRCLK = 8,
  NOT_SRCLR,
  NOT_G,
  RCLK,
  R0,
  R1,
  R2,
  R3,
  R4,
  L0,
  DE = L0 + 8,
  NOT_RE,
  SPEAKER,
  PINS
};
enum Link { USB, BUS };

void start_wiring(void);
uint32_t millis(void);

void digital_write(uint8_t pin, uint8_t high);
// By phase-correct PWM, except that L2's timer is the clock's, which runs in fast mode.
void analog_write(uint8_t led, uint8_t level);
// By an interrupt that toggles the pin. It takes the timer of L4, which then can't dim.
void tone(uint16_t hertz);

int serial_read(enum Link link);  // -1 if nothing has come.
void serial_write(enum Link link, uint8_t byte);
