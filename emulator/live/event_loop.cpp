#include "emulator/live/event_loop.h"

#include <asio/executor_work_guard.hpp>
#include <asio/io_context.hpp>
#include <asio/posix/stream_descriptor.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>
#include <csignal>
#include <optional>
#include <utility>

namespace signrig {
namespace {

class ReadTrigger final : public EventLoop::Trigger {
 public:
  ReadTrigger(asio::io_context& context, int fd, EventLoop::Handler handler)
      : descriptor_(context, fd), handler_(std::move(handler)) {}
  ~ReadTrigger() override { descriptor_.release(); }

  void arm() override {
    if (std::exchange(armed_, true)) return;
    descriptor_.async_wait(asio::posix::descriptor_base::wait_read, [this](std::error_code error) {
      if (error) return;
      armed_ = false;
      handler_();
    });
  }

 private:
  asio::posix::stream_descriptor descriptor_;
  EventLoop::Handler handler_;
  bool armed_ = false;
};

class SteadyAlarm final : public EventLoop::Alarm {
 public:
  SteadyAlarm(asio::io_context& context, EventLoop::Handler handler)
      : timer_(context), handler_(std::move(handler)) {}

  void ring_by(EventLoop::Clock::time_point time) override {
    if (set_ && timer_.expiry() <= time) return;
    set_ = true;
    timer_.expires_at(time);
    timer_.async_wait([this](std::error_code error) {
      if (error) return;
      set_ = false;
      handler_();
    });
  }

 private:
  asio::steady_timer timer_;
  EventLoop::Handler handler_;
  bool set_ = false;
};

}  // namespace

struct EventLoop::Parts {
  asio::io_context context{1};
  std::optional<asio::signal_set> signals;
};

EventLoop::EventLoop() : parts_(std::make_unique<Parts>()) {}

EventLoop::~EventLoop() = default;

std::unique_ptr<EventLoop::Trigger> EventLoop::when_readable(int fd, Handler handler) {
  return std::make_unique<ReadTrigger>(context(), fd, std::move(handler));
}

std::unique_ptr<EventLoop::Alarm> EventLoop::make_alarm(Handler handler) {
  return std::make_unique<SteadyAlarm>(context(), std::move(handler));
}

void EventLoop::stop_on_signals() {
  parts_->signals.emplace(context(), SIGINT, SIGTERM);
  // Under nohup, a hang-up is to be ignored.
  struct sigaction hang_up {};
  ::sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) parts_->signals->add(SIGHUP);
  parts_->signals->async_wait([this](std::error_code error, int /*signal*/) {
    if (!error) stop();
  });
}

void EventLoop::run() {
  const auto keep_running = asio::make_work_guard(context());
  context().run();
}

void EventLoop::post(Handler handler) {
  asio::post(context(), std::move(handler));
}

void EventLoop::stop() {
  context().stop();
}

asio::io_context& EventLoop::context() {
  return parts_->context;
}

}  // namespace signrig
