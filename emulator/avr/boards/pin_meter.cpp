#include "emulator/avr/boards/pin_meter.h"

namespace signrig::avr {

Waveform PinMeter::measure(Cycle now, Cycle longest_period) const {
  const Waveform steady{is_high_ ? 1.0 : 0.0, 0};
  if (edges_.size() < 3) return steady;
  const Cycle latest = edges_.ago(0) - edges_.ago(2);
  if (latest > longest_period || now - edges_.ago(0) > latest + latest / 2) return steady;

  // Average over the periods that are like the latest, to even out an interrupt's jitter.
  Cycle high = 0;
  std::size_t edge = 0;
  for (; edge + 2 < edges_.size(); edge += 2) {
    const Cycle period = edges_.ago(edge) - edges_.ago(edge + 2);
    if (std::max(period, latest) - std::min(period, latest) > latest / 4) break;
    const Cycle later_part = edges_.ago(edge) - edges_.ago(edge + 1);
    high += is_high_ ? period - later_part : later_part;
  }
  const std::size_t periods = edge / 2;
  if (periods < 2) return steady;
  const auto span = static_cast<double>(edges_.ago(0) - edges_.ago(edge));
  return {static_cast<double>(high) / span, static_cast<double>(periods * kCyclesPerSecond) / span};
}

}  // namespace signrig::avr
