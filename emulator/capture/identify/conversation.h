// What it takes to identify a sign, whether it is on a port or in simulation.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "emulator/bench/unit.h"

namespace signrig {

// With a sign that is between two commands. Nothing is sent in front of what is given here.
class Conversation {
 public:
  // Sends `commands` and then `?` or Q. Returns the reply, or else whatever was heard. If that has
  // broken the firmware, it is brought back before the next call.
  virtual std::string ask(char query, std::string_view commands) = 0;
  virtual void tell(std::string_view commands) = 0;
  virtual void wait(Time length) = 0;
  // The commands that `work` sends must not be left half done.
  virtual void without_interruption(const std::function<void()>& work) { work(); }

 protected:
  ~Conversation() = default;
};

}  // namespace signrig
