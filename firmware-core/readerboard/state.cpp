#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace firmware {

void State::advance(Millis time) {
  now = time;
  matrix.advance(now);
  leds.advance(now);
  morse.advance(now);
  tune.advance(now);
  self_test.advance(now);
}

Millis State::idle_time() const {
  const Millis lights = sooner(matrix.idle_time(now), leds.idle_time());
  const Millis signals = sooner(morse.idle_time(now), tune.idle_time(now));
  return sooner(sooner(lights, signals), self_test.idle_time(now));
}

bool State::led_is_lit(uint8_t led) const {
  const bool keyed = morse.is_sending_on(led) && !self_test.has_the_key();
  return keyed ? morse.key_is_down() : leds.is_lit(led);
}

uint8_t State::led_level(uint8_t led) const {
  if (self_test.lights_every_led()) return kFullLevel;
  const bool keyed = morse.is_sending_on(led);
  if (keyed ? !morse.key_is_down() : !leds.is_lit(led)) return 0;
  if (!dialect.can_dim(led)) return kFullLevel;
  const unsigned level = keyed ? kFullLevel : leds.level(led);
  return static_cast<uint8_t>(level * dimmers.leds[led] / kFullLevel);
}

uint16_t State::tone_hertz() const {
  if (morse.is_sending_on(kNoLed)) return morse.key_is_down() ? kMorseHertz : uint16_t{0};
  return tune.hertz();
}

}  // namespace firmware
}  // namespace signrig
