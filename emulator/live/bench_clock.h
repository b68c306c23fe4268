// The time that a live bench should be at: the wall clock, scaled or stopped.
#pragma once

#include <chrono>

#include "emulator/bench/unit.h"

namespace signrig {

struct Pace {
  bool paused = false;
  double speed = 1;  // Above 0.

  bool operator==(const Pace&) const = default;
};

class BenchClock {
 public:
  using Wall = std::chrono::steady_clock;

  const Pace& pace() const { return pace_; }

  Time now() const {
    return pace_.paused ? origin_ : origin_ + scaled(Wall::now() - wall_origin_, pace_.speed);
  }
  // While paused, that is the present whatever the time.
  Wall::time_point wall_time(Time time) const {
    return pace_.paused ? Wall::now() : wall_origin_ + scaled(time - origin_, 1 / pace_.speed);
  }

  void set(Time now) { set(now, pace_); }
  void set(Time now, Pace pace) {
    origin_ = now;
    wall_origin_ = Wall::now();
    pace_ = pace;
  }

 private:
  static Time scaled(Time length, double factor) {
    return std::chrono::ceil<Time>(length * factor);
  }

  Pace pace_;
  Time origin_{};
  Wall::time_point wall_origin_ = Wall::now();
};

}  // namespace signrig
