#include "wiring.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

#ifndef DIVISOR
#define DIVISOR 207  // 9600 baud at double speed.
#endif

static const struct {
  volatile uint8_t* port;
  uint8_t bit;
} pins[PINS] = {{&PORTF, 7}, {&PORTF, 6}, {&PORTF, 5}, {&PORTF, 4}, {&PORTF, 3}, {&PORTF, 2},
                {&PORTF, 1}, {&PORTF, 0}, {&PORTK, 0}, {&PORTK, 1}, {&PORTK, 2}, {&PORTK, 3},
                {&PORTK, 4}, {&PORTK, 5}, {&PORTK, 6}, {&PORTD, 2}, {&PORTK, 7}, {&PORTE, 4},
                {&PORTE, 5}, {&PORTG, 5}, {&PORTE, 3}, {&PORTH, 6}, {&PORTH, 5}, {&PORTH, 4},
                {&PORTH, 3}, {&PORTH, 1}, {&PORTH, 0}, {&PORTB, 6}};

static const struct {
  volatile uint8_t* control;
  uint8_t enable;
  volatile uint8_t* compare;
} channels[8] = {{&TCCR3A, COM3B1, &OCR3BL}, {&TCCR3A, COM3C1, &OCR3CL}, {&TCCR0A, COM0B1, &OCR0B},
                 {&TCCR3A, COM3A1, &OCR3AL}, {&TCCR2A, COM2B1, &OCR2B},  {&TCCR4A, COM4C1, &OCR4CL},
                 {&TCCR4A, COM4B1, &OCR4BL}, {&TCCR4A, COM4A1, &OCR4AL}};

static volatile struct {
  uint8_t bytes[64];
  uint8_t head, tail;
} inputs[2];

static volatile uint32_t overflows;

static void keep(enum Link link, uint8_t byte) {
  const uint8_t next = (inputs[link].head + 1) % 64;
  if (next == inputs[link].tail) return;
  inputs[link].bytes[inputs[link].head] = byte;
  inputs[link].head = next;
}

ISR(USART0_RX_vect) {
  keep(USB, UDR0);
}

ISR(USART3_RX_vect) {
  keep(BUS, UDR3);
}

ISR(TIMER0_OVF_vect) {
  ++overflows;
}

ISR(TIMER2_COMPA_vect) {
  PINB |= _BV(6);
}

void start_wiring(void) {
  digital_write(NOT_G, 1);
  for (uint8_t pin = 0; pin < PINS; ++pin) pins[pin].port[-1] |= _BV(pins[pin].bit);
  TCCR0A = _BV(WGM01) | _BV(WGM00);
  TCCR2A = TCCR3A = TCCR4A = _BV(WGM30);
  TCCR0B = TCCR3B = TCCR4B = _BV(CS01) | _BV(CS00);
  TCCR2B = _BV(CS22);
  TIMSK0 = _BV(TOIE0);
  UCSR0A = UCSR3A = _BV(U2X0);
  UBRR0 = UBRR3 = DIVISOR;
  UCSR0B = UCSR3B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  sei();
}

uint32_t millis(void) {
  uint32_t count = 0;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    count = overflows;
  }
  return count * 128 / 125;
}

void digital_write(uint8_t pin, uint8_t high) {
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    if (high) {
      *pins[pin].port |= _BV(pins[pin].bit);
    } else {
      *pins[pin].port &= ~_BV(pins[pin].bit);
    }
  }
}

void analog_write(uint8_t led, uint8_t level) {
  if (level == 0 || level == 255) {
    *channels[led].control &= ~_BV(channels[led].enable);
    digital_write(L0 + led, level);
  } else {
    *channels[led].control |= _BV(channels[led].enable);
    *channels[led].compare = level;
  }
}

void tone(uint16_t hertz) {
  TIMSK2 = hertz ? _BV(OCIE2A) : 0;
  if (!hertz) return;
  TCCR2A = _BV(WGM21);
  TCCR2B = _BV(CS22) | _BV(CS20);
  OCR2A = F_CPU / 128 / 2 / hertz - 1;
}

int serial_read(enum Link link) {
  if (inputs[link].head == inputs[link].tail) return -1;
  const uint8_t byte = inputs[link].bytes[inputs[link].tail];
  inputs[link].tail = (inputs[link].tail + 1) % 64;
  return byte;
}

void serial_write(enum Link link, uint8_t byte) {
  if (link == USB) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
  } else {
    UCSR3A |= _BV(TXC3);
    UDR3 = byte;
    loop_until_bit_is_set(UCSR3A, TXC3);
  }
}
