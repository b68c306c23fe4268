#include "firmware-core/signals/tune.h"

#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {
namespace {

// C11 to B11: high enough that halving down to any real octave rounds correctly.
constexpr uint8_t kTableOctave = 11;
const uint16_t kTopOctave[12] SIGNRIG_FLASH = {33488, 35479, 37589, 39824, 42192, 44701,
                                               47359, 50175, 53159, 56320, 59669, 63217};

}  // namespace

uint16_t hertz_of(uint8_t pitch) {
  const unsigned doubled = from_flash(kTopOctave[pitch % 12]) >> (kTableOctave - 1 - pitch / 12);
  return static_cast<uint16_t>((doubled + 1) / 2);
}

void Tune::play(ByteSpan notes, bool loop, Millis now) {
  // Notes of no length are left out, so that a loop of them can't spin.
  notes_.clear();
  for (uint16_t at = 0; at < notes.size; at += 2) {
    if (notes[at + 1] == 0) continue;
    notes_.push(notes[at]);
    notes_.push(notes[at + 1]);
  }
  at_ = 0;
  loop_ = loop;
  stop();
  if (notes_.size() > 0) timer_.start(now, note_length());
}

void Tune::advance(Millis now) {
  while (timer_.expired(now)) {
    at_ += 2;
    if (at_ == notes_.size()) {
      at_ = 0;
      if (!loop_) stop();
    }
    timer_.extend(note_length());
  }
}

uint16_t Tune::hertz() const {
  return timer_.running() && notes_[at_] != kRest ? hertz_of(notes_[at_]) : uint16_t{0};
}

}  // namespace firmware
}  // namespace signrig
