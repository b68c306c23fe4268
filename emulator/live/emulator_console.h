// Lets a front end on another thread watch and drive an emulator.
#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "emulator/live/console.h"
#include "emulator/live/debug/traffic_monitor.h"
#include "emulator/live/emulator.h"

namespace signrig {

class EmulatorConsole final : public Console {
 public:
  // Make it before the loop runs. All three must outlive it.
  EmulatorConsole(EventLoop& loop, MessageLog& log, Emulator& emulator, bool follow_traffic);
  EmulatorConsole(const EmulatorConsole&) = delete;
  EmulatorConsole& operator=(const EmulatorConsole&) = delete;
  ~EmulatorConsole();

  Scene scene() override;
  void on_change(std::function<void()> wake) override;
  void send(Connector to, Bytes bytes) override;
  void set_power(std::size_t sign, bool on) override;
  void cycle_power(std::size_t sign) override;
  void reset_to_factory(std::size_t sign) override;
  void set_hazards(HazardSet hazards) override;
  void set_muted(bool muted) override;
  void set_pace(Pace pace) override;
  void step() override;
  void inspect(std::size_t sign) override;
  TrafficLog& traffic() override { return traffic_; }
  void clear_traffic() override;

  // `play` is given each sign's pitch, or 0 while muted, on the emulator's thread: a front end's
  // frames are too far apart for short notes. Call it before the loop runs.
  void on_tones(std::function<void(std::span<const int>)> play) { play_ = std::move(play); }

  // Tells the front end that the loop has ended.
  void finish();

 private:
  void plan_update();
  void update();
  void publish(Scene scene);
  void post(std::function<void(Bench&)> action);

  TrafficLog traffic_;

  // The emulator's thread has these to itself.
  EventLoop& loop_;
  MessageLog& log_;
  Emulator& emulator_;
  std::unique_ptr<EventLoop::Alarm> update_alarm_;
  EventLoop::Clock::time_point last_update_;
  std::optional<TrafficMonitor> monitor_;
  std::size_t inspected_ = 0;
  std::function<void(std::span<const int>)> play_;
  bool muted_ = false;

  std::mutex mutex_;  // Guards the rest.
  Scene scene_;
  std::function<void()> wake_;
  bool woken_ = false;
};

}  // namespace signrig
