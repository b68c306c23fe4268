// The lines that the emulator has for its user.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>

#include "emulator/live/console.h"

namespace signrig {

class MessageLog {
 public:
  // Gets each warning as it is made.
  void on_warning(std::function<void(const std::string&)> print) { print_ = std::move(print); }

  // So does this, for a front end.
  void on_message(std::function<void(const Message&)> show) { show_ = std::move(show); }

  void add(Message::Kind kind, const std::string& text);
  // A warning that was given a short while ago is not given again.
  void warn(const std::string& text, Time now, Message::Kind kind = Message::Kind::kWarning);

  const std::deque<Message>& latest() const { return latest_; }

 private:
  std::function<void(const std::string&)> print_;
  std::function<void(const Message&)> show_;
  std::deque<Message> latest_;
  std::map<std::string, Time> last_warned_;
};

}  // namespace signrig
