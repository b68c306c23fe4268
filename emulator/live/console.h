// What a front end (the window, the terminal view) may do with a running emulator.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "emulator/bench/bench.h"

namespace signrig {

struct SignView {
  std::string name;
  Model model;
  std::string usb_path;
  std::optional<Baud> usb_speed;
  std::optional<Baud> bus_speed;  // Nothing while its bus is disabled.
  bool powered = true;
  Appearance appearance;

  bool operator==(const SignView&) const = default;
};

// A line for the user: a warning, a command sent from the front end, or the reply to one.
struct Message {
  enum class Kind { kWarning, kSent, kReply };

  Kind kind = Kind::kWarning;
  std::string text;  // Already printable.

  bool operator==(const Message&) const = default;
};

struct Scene {
  std::vector<SignView> signs;
  std::string bus_path;           // Empty if no sign has a bus.
  std::vector<Message> messages;  // The latest few, oldest first.
  HazardSet hazards;
  bool muted = false;
  bool finished = false;  // The emulator has been told to stop; the front end should return.

  bool operator==(const Scene&) const = default;
};

// Safe to use from one thread other than the emulator's.
class Console {
 public:
  virtual Scene scene() = 0;

  // `wake` is called, on the emulator's thread, when the scene may have changed since it was last
  // taken: once, until it is taken again. An empty function ends the calls.
  virtual void on_change(std::function<void()> wake) = 0;

  // Sends bytes at the sign's own speed. They and any reply show among the messages.
  virtual void send(Connector to, Bytes bytes) = 0;
  virtual void set_power(std::size_t sign, bool on) = 0;
  virtual void set_hazards(HazardSet hazards) = 0;
  // Silences the computer's speaker. The signs still show that they are sounding.
  virtual void set_muted(bool muted) = 0;

 protected:
  ~Console() = default;
};

}  // namespace signrig
