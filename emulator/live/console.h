// What a front end (the window, the terminal view) may do with a running emulator.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "emulator/bench/bench.h"
#include "emulator/live/bench_clock.h"
#include "emulator/live/debug/sign_state.h"
#include "emulator/live/debug/traffic_log.h"

namespace signrig {

struct SignView {
  std::string name;
  Model model;
  std::string usb_path;
  std::optional<Baud> usb_speed;
  std::optional<Baud> bus_speed;  // Nothing while its bus is disabled.
  bool powered = true;
  Appearance appearance;
  // As in its SignSpec.
  std::string firmware_name = {};
  std::string led_letters = {};

  bool operator==(const SignView&) const = default;
};

// A line for the user.
struct Message {
  enum class Kind { kWarning, kRejection };  // The traffic has more on a rejected command.

  Kind kind = Kind::kWarning;
  std::string text;  // Already printable.

  bool operator==(const Message&) const = default;
};

struct Scene {
  std::vector<SignView> signs;
  std::string bus_path;           // Empty if no sign has a bus.
  std::vector<Message> messages;  // The latest few, oldest first.
  HazardSet hazards;
  Pace pace;
  Time paused_at{};                   // Zero while the signs run.
  Inspection inspection;              // Of the sign that was asked for.
  std::uint64_t traffic_changes = 0;  // The rows themselves are in the TrafficLog.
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

  // Sends bytes at the sign's own speed. They and any reply show in the traffic.
  virtual void send(Connector to, Bytes bytes) = 0;
  virtual void set_power(std::size_t sign, bool on) = 0;
  virtual void cycle_power(std::size_t sign) = 0;
  virtual void reset_to_factory(std::size_t sign) = 0;
  virtual void set_hazards(HazardSet hazards) = 0;
  // Silences the computer's speaker. The signs still show that they are sounding.
  virtual void set_muted(bool muted) = 0;

  virtual void set_pace(Pace pace) = 0;
  // Pauses, and moves on to the next command, reply, or change in a sign's lights or sound.
  virtual void step() = 0;
  virtual void inspect(std::size_t sign) = 0;

  // It stays empty unless the console was made to follow the traffic.
  virtual TrafficLog& traffic() = 0;
  // Forgets the traffic so far, so that a capture starts from here.
  virtual void clear_traffic() = 0;

 protected:
  ~Console() = default;
};

}  // namespace signrig
