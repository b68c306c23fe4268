// The millisecond clock wraps after 49 days, so times are only ever compared by subtracting.
#pragma once

#include <stdint.h>

namespace signrig {
namespace firmware {

using Millis = uint32_t;

// As a span of time: nothing is going to happen.
constexpr Millis kNever = 0xFFFFFFFF;

inline Millis sooner(Millis a, Millis b) {
  return a < b ? a : b;
}

// Intervals that follow one another without drift, however late they are looked at.
class Timer {
 public:
  void start(Millis now, uint16_t interval) {
    due_ = now + interval;
    running_ = true;
  }
  // Starts the next interval where the last one ended.
  void extend(uint16_t interval) { due_ += interval; }
  void stop() { running_ = false; }

  bool running() const { return running_; }
  bool expired(Millis now) const { return running_ && static_cast<int32_t>(now - due_) >= 0; }
  Millis remaining(Millis now) const { return !running_ ? kNever : expired(now) ? 0 : due_ - now; }

 private:
  Millis due_ = 0;
  bool running_ = false;
};

}  // namespace firmware
}  // namespace signrig
