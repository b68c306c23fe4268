// What the eye makes of a multiplexed matrix. Noting a change is cheap; the work is in looking.
#pragma once

#include <array>
#include <optional>

#include "emulator/devices/boards/cycle.h"
#include "emulator/devices/boards/history.h"

namespace signrig::avr {

class ScanMeter {
 public:
  static constexpr std::size_t kLines = 24;

  struct Sight {
    std::array<std::uint64_t, kLines> lines{};  // The lit pixels of each.
    double level = 1;                           // For what share of its turn a lit line is on.
  };

  // From now on, these lines are selected and these pixels of them are driven.
  void set(std::uint32_t lines, std::uint64_t pixels, Cycle now) {
    if (lines == 0) pixels = 0;
    if (lines == present_.lines && pixels == present_.pixels) return;
    if (present_.pixels != 0) lit_until_ = now;
    present_ = {now, pixels, lines};
    states_.add(present_);
  }

  Sight look(Cycle now) const;
  // How often the picture repeats; nothing if no scan has been seen lately.
  std::optional<Cycle> period(Cycle now) const;
  // How far back a look goes: two whole scans, or more if they are quick.
  Cycle window(Cycle now) const;

 private:
  struct State {
    Cycle start;
    std::uint64_t pixels;
    std::uint32_t lines;
  };

  // Calls visit(state, length) for each, from the latest back to `from`, or until it returns false.
  template <typename Visit>
  void go_back(Cycle now, Cycle from, Visit visit) const;

  bool is_dark_since(Cycle cycle) const { return present_.pixels == 0 && lit_until_ <= cycle; }

  State present_{};
  Cycle lit_until_ = 0;
  History<State, 2048> states_;
};

}  // namespace signrig::avr
