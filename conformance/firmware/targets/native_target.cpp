#include "conformance/firmware/targets/native_target.h"

#include <algorithm>
#include <utility>

#include "emulator/capture/dialect.h"
#include "emulator/traffic/rejection.h"

namespace signrig::conformance {

void NativeTarget::begin(const Capture& capture) {
  ends_.assign(capture.signs.size() + 1, {kFactorySpeed, {}});
  hint_.clear();
  camera_.reset();
  bench_ = std::make_unique<Bench>(capture.signs, BenchOptions{}, factory_);
  bench_->add_listener(*this);
  for (const SignSpec& sign : capture.signs) wait_until(dialect_of(sign.model.protocol).boot_time);
}

void NativeTarget::wait_until(Time time) {
  time = std::max(time, now());
  camera_ ? camera_->advance_to(time) : bench_->advance_to(time);
}

Time NativeTarget::send(Connector to, ByteView bytes) {
  bench_->send(to, bytes, speed(to));
  wait_until(now());
  look_for_slip(to, bytes);
  return now();
}

void NativeTarget::look_for_slip(Connector to, ByteView bytes) {
  if (bytes.empty()) return;
  if (to.link == Link::kBus) {
    if (!bench_->speed(to)) hint_ = "no sign listens on the bus; an 'address' line puts one there";
    return;
  }
  const bool is_query = as_text(bytes) == "?\x04" || as_text(bytes) == "Q\x04";
  if (std::exchange(ends_[index_of(to)].lacks_terminator, bytes.back() != kEot) && is_query) {
    hint_ = "the command before the query has no EOT";
  }
}

void NativeTarget::on_rejected(std::size_t sign, Link link, firmware::Fault fault,
                               std::uint8_t byte) {
  if (factory_ != make_core) return;  // The words come from the insides of our own build.
  hint_ = describe_rejection(bench_->unit(sign), link, fault, byte);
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
