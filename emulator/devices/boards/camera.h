// Films every sign on a bench, from the moment that it is made.
#pragma once

#include <vector>

#include "emulator/bench/bench.h"
#include "emulator/devices/boards/film.h"

namespace signrig {

class Camera {
 public:
  explicit Camera(Bench& bench);

  // In place of the bench's own, so that it can stop for each shot.
  void advance_to(Time time);
  // All that has been filmed of this sign. Call it once.
  Film take_film(std::size_t sign);

 private:
  void shoot();

  Bench& bench_;
  std::vector<Film> films_;
  std::vector<std::size_t> looked_at_;  // The signs that don't film themselves.
  Time next_shot_{};
};

}  // namespace signrig
