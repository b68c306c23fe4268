// A BriteBlox chip that knows column data and A0. It has no interrupts: it sweeps as fast as it
// can, a pin at a time, and its last column stays lit while it polls the UART.
#include <avr/io.h>
#include <util/delay.h>

typedef struct {
  volatile uint8_t* port;
  uint8_t mask;
} Pin;

static const Pin column_pins[5] = {
    {&PORTD, _BV(5)}, {&PORTD, _BV(7)}, {&PORTB, _BV(0)}, {&PORTD, _BV(2)}, {&PORTB, _BV(4)}};
static const Pin row_pins[7] = {{&PORTD, _BV(6)}, {&PORTB, _BV(3)}, {&PORTB, _BV(1)},
                                {&PORTB, _BV(2)}, {&PORTD, _BV(3)}, {&PORTD, _BV(4)},
                                {&PORTB, _BV(5)}};
static const uint8_t password[9] = {0xD0, 0xE1, 0xF3, 0xF3, 0xD7, 0xEF, 0xF2, 0xE4, 0xFF};

// Every board shows a 0, and its colour's dot.
static uint8_t columns[5] = {FIRST_ADDRESS == 0xC0, 0x1F, 0x11, 0x1F, FIRST_ADDRESS == 0x80};
static uint8_t address;

static void set(Pin pin, uint8_t high) {
  *pin.port = high ? *pin.port | pin.mask : *pin.port & ~pin.mask;
}

static void say_version(void) {
  _delay_ms(200);
  for (const char* letter = "3.4"; *letter; ++letter) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = *letter;
  }
}

static void take(uint8_t byte) {
  static uint8_t matched, next_column = 5;
  if (matched == sizeof password + 1) {
    if (byte == address) say_version();
    matched = 0;
  } else if (byte < 0x80) {
    if (next_column < 5) columns[next_column++] = byte;
  } else {
    next_column = byte == address ? 0 : 5;
    matched = byte == (matched < sizeof password ? password[matched] : 0xA0) ? matched + 1 : 0;
  }
}

int main(void) {
  DDRB = 0x3F;
  DDRD = 0xFC;
  ADMUX = _BV(REFS0) | 7;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
  loop_until_bit_is_clear(ADCSRA, ADSC);
  address = FIRST_ADDRESS + 63 - ADC / 16;
  UBRR0 = 103;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);

  for (;;) {
    for (uint8_t x = 0; x < 5; ++x) {
      set(column_pins[x == 0 ? 4 : x - 1], 1);
      set(column_pins[x], 0);
      for (uint8_t y = 0; y < 7; ++y) set(row_pins[y], columns[x] >> y & 1);
      _delay_us(60);
    }
    _delay_us(250);
    if (UCSR0A & _BV(RXC0)) take(UDR0);
  }
}
