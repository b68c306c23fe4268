#include "firmware-core/signals/sequencer.h"

namespace signrig {
namespace firmware {
namespace {

// A fade moves in steps this long, which divide every fade time.
constexpr uint16_t kFadeStep = 10;

uint8_t share_of_full(uint16_t part, uint16_t whole) {
  return static_cast<uint8_t>(uint32_t{255} * part / whole);
}

}  // namespace

void Sequencer::start(ByteSpan leds, Envelope envelope, Millis now) {
  leds_.assign(leds);
  envelope_ = envelope;
  step_began_ = now;
  into_step_ = 0;
  position_ = 0;
}

void Sequencer::advance(Millis now) {
  if (!running()) return;
  const Millis period = lit_time() + envelope_.off;
  while (now - step_began_ >= period) {
    step_began_ += period;
    if (++position_ == leds_.size()) position_ = 0;
  }
  into_step_ = static_cast<uint16_t>(now - step_began_);
}

Millis Sequencer::idle_time() const {
  if (!running()) return kNever;
  if (into_step_ >= lit_time()) return lit_time() + envelope_.off - into_step_;
  const auto fades_at = static_cast<uint16_t>(envelope_.up + envelope_.on);
  if (into_step_ >= envelope_.up && into_step_ < fades_at) return fades_at - into_step_;
  return kFadeStep - into_step_ % kFadeStep;
}

uint8_t Sequencer::lit() const {
  return running() && into_step_ < lit_time() ? leds_[position_] : kNoLed;
}

uint8_t Sequencer::level() const {
  if (into_step_ >= lit_time()) return 0;
  const auto time = static_cast<uint16_t>(into_step_ - into_step_ % kFadeStep);
  if (time < envelope_.up) return share_of_full(time, envelope_.up);
  if (time < envelope_.up + envelope_.on) return 255;
  return share_of_full(lit_time() - time, envelope_.down);
}

}  // namespace firmware
}  // namespace signrig
