#include "emulator/devices/boards/wiring.h"

#include <algorithm>
#include <cmath>

namespace signrig::avr {
namespace {

constexpr Cycle kSlowestFlicker = 21 * kCyclesPerMillisecond;
constexpr Cycle kLowestTone = 50 * kCyclesPerMillisecond;

void put_bit(std::uint8_t& bits, int bit, bool value) {
  bits = static_cast<std::uint8_t>((bits & ~(1 << bit)) | (value ? 1 << bit : 0));
}

Waveform wave_on(int pin, const PinMeter& meter, Cycle longest_period, Cycle now,
                 const Wiring::TimerOutput& timer_output) {
  const auto from_timer = pin == kNoPin ? std::nullopt : timer_output(pin);
  return from_timer ? *from_timer : meter.measure(now, longest_period);
}

}  // namespace

void Wiring::set_pin(int pin, bool is_output, bool high, Cycle now) {
  const bool driven_high = is_output && high;
  const bool driven_low = is_output && !high;
  if (pins_.has_matrix && pin >= kFirstMatrixDataPin) {
    if (pin < kFirstMatrixControlPin) return put_bit(data_, pin - kFirstMatrixDataPin, high);
    if (pin >= kFirstMatrixControlPin + 8) return;
    put_bit(controls_, pin - kFirstMatrixControlPin, high);
    put_bit(controls_driven_low_, pin - kFirstMatrixControlPin, driven_low);
    return matrix_.set_controls(controls_, controls_driven_low_, data_, now);
  }
  if (pins_.has_matrix && pin == kMatrixR3Pin) return matrix_.set_r3(high, now);
  if (pin == pins_.speaker) speaker_.set(driven_high, now);
  if (pin == pins_.de) driving_since_ = driven_high ? std::min(driving_since_, now) : kNever;
  if (pin == pins_.not_re) hearing_since_ = driven_low ? std::min(hearing_since_, now) : kNever;
  for (std::size_t led = 0; led < leds_.size(); ++led) {
    if (pin == pins_.leds[led]) leds_[led].set(driven_high, now);
  }
}

void Wiring::show(Cycle now, const TimerOutput& timer_output, Appearance& appearance) const {
  if (pins_.has_matrix) matrix_.show(now, appearance);
  show_signals(now, timer_output, appearance);
}

void Wiring::show_signals(Cycle now, const TimerOutput& timer_output,
                          Appearance& appearance) const {
  for (std::size_t led = 0; led < appearance.leds.size(); ++led) {
    appearance.leds[led].level = level_of(
        wave_on(pins_.leds.at(led), leds_.at(led), kSlowestFlicker, now, timer_output).share_high);
  }
  appearance.tone_hertz = static_cast<int>(
      std::lround(wave_on(pins_.speaker, speaker_, kLowestTone, now, timer_output).hertz));
}

PinReadings Wiring::read_signals(Cycle now, const TimerOutput& timer_output) const {
  const Waveform sound = wave_on(pins_.speaker, speaker_, kLowestTone, now, timer_output);
  return {.speaker_duty = level_of(sound.hertz > 0 ? sound.share_high : 0),
          .drives_bus = drives_bus()};
}

std::chrono::nanoseconds Wiring::scan_period(Cycle now) const {
  return std::chrono::nanoseconds(matrix().period(now).value_or(0) * 1'000'000 /
                                  kCyclesPerMillisecond);
}

Cycle Wiring::persistence(Cycle now) const {
  return pins_.has_matrix ? matrix().window(now) : kSlowestFlicker;
}

}  // namespace signrig::avr
