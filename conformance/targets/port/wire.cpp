#include "conformance/targets/port/wire.h"

#include <algorithm>
#include <utility>

#include "conformance/targets/port/wall_clock.h"

namespace signrig::conformance {
namespace {

constexpr int kBitsPerByte = 10;
constexpr std::size_t kMostUnreadBytes = 65536;
constexpr std::chrono::seconds kLongestStall{5};
constexpr std::chrono::milliseconds kWriteRetry{2};

}  // namespace

Wire::Wire(std::string path, Baud speed, Time margin)
    : path_(std::move(path)), line_(open_serial_line(path_)), speed_(speed), margin_(margin) {
  line_->set_speed(speed);
}

void Wire::set_speed(Baud speed) {
  if (speed == speed_) return;
  sleep_until(clear_at_ + margin_);
  line_->set_speed(speed);
  speed_ = speed;
}

Time Wire::wire_time(std::size_t bytes) const {
  if (!is_paced_) return {};
  return Time(std::chrono::seconds(kBitsPerByte)) * static_cast<Time::rep>(bytes) / speed_;
}

void Wire::send(ByteView bytes) {
  if (drops_echo_) echo_due_.insert(echo_due_.end(), bytes.begin(), bytes.end());
  Time progress_at = wall_time();
  while (!bytes.empty()) {
    if (const std::size_t count = line_->write(bytes); count > 0) {
      bytes = bytes.subspan(count);
      progress_at = clear_at_ = std::max(clear_at_, wall_time()) + wire_time(count);
    } else if (wall_time() > progress_at + kLongestStall) {
      throw Error(path_ + " takes no more bytes");
    } else {
      take_input(wall_time() + kWriteRetry);
    }
  }
}

void Wire::take_input(Time deadline) {
  throw_if_interrupted();
  const Time timeout = std::clamp<Time>(deadline - wall_time(), Time::zero(), kLongestNap);
  for (const std::uint8_t byte :
       line_->read(std::chrono::ceil<std::chrono::milliseconds>(timeout))) {
    if (!echo_due_.empty() && echo_due_.front() == byte) {
      echo_due_.pop_front();
      continue;
    }
    echo_due_.clear();
    if (input_.size() < kMostUnreadBytes) input_.push_back(byte);
  }
}

Bytes Wire::receive(Time deadline) {
  for (bool is_last_try = false; input_.empty() && !is_last_try;) {
    is_last_try = wall_time() >= deadline;
    take_input(deadline);
  }
  return std::exchange(input_, {});
}

void Wire::drain(Time quiet, Time deadline) {
  while (!receive(std::max(wall_time(), clear_at_) + quiet).empty() && wall_time() < deadline) {
  }
  echo_due_.clear();
}

}  // namespace signrig::conformance
