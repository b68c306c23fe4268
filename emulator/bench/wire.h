// One direction of a serial line: bytes go in at one end, and come out at the other in their time.
#pragma once

#include <deque>
#include <optional>

#include "emulator/bench/bench.h"

namespace signrig {

// Ten bits a byte: start, eight of data, stop.
Time wire_time(std::size_t bytes, Baud speed);

class Wire {
 public:
  struct Delivery {
    Bytes bytes;
    std::optional<Baud> speed;  // Nothing if the sender goes at whatever speed suits the sign.
    SenderId sender = 0;
    std::size_t speaker = 0;  // Of a reply: the sign that gave it.
  };

  explicit Wire(bool paced) : paced_(paced) {}

  // Here and in pop, `default_speed` paces the next byte if it has no speed of its own.
  void push(Delivery delivery, Time now, Baud default_speed);
  void clear();
  void reassign(SenderId from, SenderId to);
  void discard(SenderId sender, Time now);

  std::size_t backlog() const { return backlog_; }
  std::optional<Time> next_arrival() const {
    return queue_.empty() ? std::nullopt : std::optional(arrival_);
  }

  // What the next byte was sent as part of.
  const Delivery& front() const { return queue_.front(); }
  // The part of it that arrives at next_arrival.
  ByteView arriving() const;
  void pop(std::size_t count, Baud default_speed);

 private:
  void start_next(Time start, Baud default_speed);

  bool paced_;
  std::deque<Delivery> queue_;
  std::size_t taken_ = 0;  // From the front delivery.
  std::size_t backlog_ = 0;
  Time arrival_{};
};

}  // namespace signrig
