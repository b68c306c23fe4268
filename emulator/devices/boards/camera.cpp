#include "emulator/devices/boards/camera.h"

#include <algorithm>
#include <utility>

#include "emulator/devices/boards/firmware_unit.h"

namespace signrig {

Camera::Camera(Bench& bench) : bench_(bench), films_(bench.size()) {
  for (std::size_t sign = 0; sign < bench_.size(); ++sign) {
    auto* unit = dynamic_cast<FirmwareUnit*>(&bench_.unit(sign));
    if (unit == nullptr || !unit->start_filming()) looked_at_.push_back(sign);
  }
  shoot();
}

void Camera::advance_to(Time time) {
  if (looked_at_.empty()) return bench_.advance_to(time);
  // The owner may have done anything to the signs. After the first shot, only events change them.
  Time due = std::max(next_shot_, bench_.now());
  for (; due <= time; due = std::max(next_shot_, bench_.next_event().value_or(Time::max()))) {
    bench_.advance_to(due);
    shoot();
  }
  bench_.advance_to(time);
}

void Camera::shoot() {
  next_shot_ = bench_.now() + kBetweenShots;
  for (const std::size_t sign : looked_at_) {
    const Unit& unit = bench_.unit(sign);
    Shot shot{bench_.now(), unit.appearance()};
    if (const auto* board = dynamic_cast<const FirmwareUnit*>(&unit))
      shot.pins = board->read_pins();
    Film& film = films_[sign];
    if (film.empty() || film.back().seen != shot.seen || film.back().pins != shot.pins)
      film.push_back(std::move(shot));
  }
}

Film Camera::take_film(std::size_t sign) {
  if (std::ranges::count(looked_at_, sign) == 0) return firmware_unit(bench_, sign).take_film();
  return std::move(films_[sign]);
}

}  // namespace signrig
