#include "conformance/targets/native_target.h"

#include <algorithm>
#include <utility>

#include "conformance/replies/dialect.h"

namespace signrig::conformance {

void NativeTarget::begin(const Capture& capture) {
  ends_.assign(capture.signs.size() + 1, {kFactorySpeed, {}});
  bench_ = std::make_unique<Bench>(capture.signs, BenchOptions{});
  bench_->add_listener(*this);
  for (const SignSpec& sign : capture.signs) wait_until(dialect_of(sign.model.protocol).boot_time);
}

void NativeTarget::wait_until(Time time) {
  bench_->advance_to(std::max(time, now()));
}

Time NativeTarget::send(Connector to, ByteView bytes) {
  bench_->send(to, bytes, speed(to));
  wait_until(now());
  return now();
}

Bytes NativeTarget::receive(Connector from, Time deadline) {
  Bytes& received = ends_[index_of(from)].received;
  while (received.empty() && now() < deadline) {
    wait_until(std::clamp(bench_->next_event().value_or(deadline), now() + Time(1), deadline));
  }
  return std::exchange(received, {});
}

void NativeTarget::on_reply(Connector from, ByteView bytes, Baud speed, SenderId /*to*/) {
  End& end = ends_[index_of(from)];
  if (speed == end.speed) append(end.received, bytes);
}

}  // namespace signrig::conformance
