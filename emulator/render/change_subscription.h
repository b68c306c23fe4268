#pragma once

#include <functional>
#include <utility>

#include "emulator/live/console.h"

namespace signrig {

// Console::on_change for as long as this lives, so that no exception leaves a dangling callback.
class ChangeSubscription {
 public:
  ChangeSubscription(Console& console, std::function<void()> wake) : console_(console) {
    console_.on_change(std::move(wake));
  }
  ChangeSubscription(const ChangeSubscription&) = delete;
  ChangeSubscription& operator=(const ChangeSubscription&) = delete;
  ~ChangeSubscription() { console_.on_change({}); }

 private:
  Console& console_;
};

}  // namespace signrig
