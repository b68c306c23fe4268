#include "emulator/bench/wire.h"

#include <utility>

namespace signrig {

Time wire_time(std::size_t bytes, Baud speed) {
  constexpr std::int64_t kBitsPerByte = 10;
  return Time(std::chrono::seconds(kBitsPerByte)) * static_cast<std::int64_t>(bytes) / speed;
}

void Wire::push(Delivery delivery, Time now, Baud default_speed) {
  if (delivery.bytes.empty()) return;
  backlog_ += delivery.bytes.size();
  queue_.push_back(std::move(delivery));
  if (queue_.size() == 1) start_next(now, default_speed);
}

void Wire::clear() {
  queue_.clear();
  taken_ = backlog_ = 0;
}

void Wire::reassign(SenderId from, SenderId to) {
  for (Delivery& delivery : queue_) {
    if (delivery.sender == from) delivery.sender = to;
  }
}

void Wire::discard(SenderId sender, Time now) {
  if (queue_.empty()) return;
  if (queue_.front().sender == sender) {
    taken_ = 0;
    arrival_ = now;
  }
  std::erase_if(queue_, [&](const Delivery& delivery) { return delivery.sender == sender; });
  backlog_ = 0;
  for (const Delivery& delivery : queue_) backlog_ += delivery.bytes.size();
  backlog_ -= taken_;
}

ByteView Wire::arriving() const {
  const ByteView rest = ByteView(queue_.front().bytes).subspan(taken_);
  return paced_ ? rest.first(1) : rest;
}

void Wire::pop(std::size_t count, Baud default_speed) {
  backlog_ -= count;
  taken_ += count;
  if (taken_ == queue_.front().bytes.size()) {
    queue_.pop_front();
    taken_ = 0;
  }
  if (!queue_.empty()) start_next(arrival_, default_speed);
}

void Wire::start_next(Time start, Baud default_speed) {
  arrival_ = start;
  if (paced_) arrival_ += wire_time(1, queue_.front().speed.value_or(default_speed));
}

}  // namespace signrig
