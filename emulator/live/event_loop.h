// Waits for descriptors, time and signals. It keeps Asio, which is slow to compile, to itself.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace asio {
class io_context;
}

namespace signrig {

class EventLoop {
 public:
  using Clock = std::chrono::steady_clock;
  using Handler = std::function<void()>;

  // Calls a handler once each time that it is armed. It must not outlive its loop.
  class Trigger {
   public:
    virtual ~Trigger() = default;
    // Does nothing if it is armed already.
    virtual void arm() = 0;
  };

  class Alarm {
   public:
    virtual ~Alarm() = default;
    // Does nothing if it is set to ring sooner.
    virtual void ring_by(Clock::time_point time) = 0;
  };

  EventLoop();
  ~EventLoop();

  // The descriptor stays the caller's, and must outlive the trigger.
  std::unique_ptr<Trigger> when_readable(int fd, Handler handler);
  std::unique_ptr<Alarm> make_alarm(Handler handler);
  // SIGINT, SIGTERM and SIGHUP end the loop from now on.
  void stop_on_signals();

  // Returns once stopped. An exception from a handler comes out of here.
  void run();

  // These two may be called from any thread.
  void post(Handler handler);
  void stop();

  asio::io_context& context();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace signrig
