// Plays notes on the speaker.
#pragma once

#include <stdint.h>

#include "firmware-core/base/buffer.h"
#include "firmware-core/base/time.h"

namespace signrig {
namespace firmware {

constexpr uint8_t kLongestTune = 128;

// A note is two bytes: its pitch, in semitones above C0, and its length in hundredths of a second.
constexpr uint8_t kRest = 0;
constexpr uint8_t kLowestPitch = 11;   // B0
constexpr uint8_t kHighestPitch = 99;  // D#8

// Equal temperament with A4 at 440, to the nearest hertz.
uint16_t hertz_of(uint8_t pitch);

class Tune {
 public:
  // No notes is silence.
  void play(ByteSpan notes, bool loop, Millis now);
  void stop() { timer_.stop(); }

  void advance(Millis now);
  Millis idle_time(Millis now) const { return timer_.remaining(now); }

  // 0 is silence.
  uint16_t hertz() const;

 private:
  uint16_t note_length() const { return static_cast<uint16_t>(10 * notes_[at_ + 1]); }

  Buffer<2 * kLongestTune> notes_;
  Timer timer_;
  uint16_t at_ = 0;
  bool loop_ = false;
};

}  // namespace firmware
}  // namespace signrig
