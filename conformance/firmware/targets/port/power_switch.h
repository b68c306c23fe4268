// A relay, worked by a shell command of the user's.
#pragma once

#include <chrono>
#include <string>
#include <utility>

namespace signrig::conformance {

// For the board's capacitors to drain.
constexpr std::chrono::milliseconds kLeastTimeOff{500};

class PowerSwitch {
 public:
  // `on` or `off` takes the place of each {state}, or else is added as a last word.
  explicit PowerSwitch(std::string command) : command_(std::move(command)) {}

  // False also when a command has failed, and the power is in doubt.
  bool is_on() const { return is_on_; }
  // Throws if the command fails or doesn't end.
  void set(bool on);

 private:
  std::string command_;
  bool is_on_ = true;
};

}  // namespace signrig::conformance
