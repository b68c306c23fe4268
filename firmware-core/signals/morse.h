// Keys a text in Morse code, on an LED or the speaker.
#pragma once

#include <stdint.h>

#include "firmware-core/base/buffer.h"
#include "firmware-core/base/time.h"
#include "firmware-core/signals/sequencer.h"

namespace signrig {
namespace firmware {

// A longer one would not fit in the chip's RAM. This one takes some nine minutes to send.
constexpr uint16_t kLongestMorse = 256;
constexpr uint16_t kMorseHertz = 800;

bool is_morse_character(uint8_t character);

class Morse {
 public:
  // Sends the text and then the prosign SK. With kNoLed, it is for the speaker.
  void send(ByteSpan text, uint8_t led, Millis now);
  void stop() { timer_.stop(); }

  void advance(Millis now);
  Millis idle_time(Millis now) const { return timer_.remaining(now); }

  bool is_sending_on(uint8_t led) const { return timer_.running() && led_ == led; }
  bool key_is_down() const { return key_is_down_; }

 private:
  bool load_character();
  uint16_t press_key();
  uint16_t release_key();

  Buffer<kLongestMorse + 1> text_;
  Timer timer_;
  uint16_t next_ = 0;
  uint16_t elements_ = 0;  // Those left of this character.
  uint8_t led_ = kNoLed;
  bool key_is_down_ = false;
};

}  // namespace firmware
}  // namespace signrig
