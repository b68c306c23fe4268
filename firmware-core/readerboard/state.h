// Everything that a sign knows and shows. Commands change it, time moves it, and replies report it.
#pragma once

#include <stdint.h>

#include "firmware-core/matrix/matrix.h"
#include "firmware-core/protocol/dialect.h"
#include "firmware-core/readerboard/self_test.h"
#include "firmware-core/settings/settings.h"
#include "firmware-core/signals/morse.h"
#include "firmware-core/signals/status_leds.h"
#include "firmware-core/signals/tune.h"

namespace signrig {
namespace firmware {

struct State {
  State(const Dialect& its_dialect, const FontSet& fonts)
      : dialect(its_dialect), matrix(dialect.panel, fonts), self_test(matrix, morse, settings) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  void advance(Millis time);
  // How long until something changes by itself, or kNever.
  Millis idle_time() const;

  // As ? reports it, whatever its dimmer says.
  bool led_is_lit(uint8_t led) const;
  // What the hardware should put out: levels out of 255, and a tone that is 0 for silence.
  uint8_t led_level(uint8_t led) const;
  uint16_t tone_hertz() const;

  const Dialect dialect;
  Millis now = 0;
  Settings settings;
  Dimmers dimmers;
  Pen pen = {0, 0, kRedColour};  // Its x is the cursor, from 0 to kColumns.
  Matrix matrix;
  StatusLeds leds;
  Morse morse;
  Tune tune;
  SelfTest self_test;
};

}  // namespace firmware
}  // namespace signrig
