// One sign on a bench, and all that can be seen of it from outside.
#pragma once

#include <array>

#include "conformance/firmware/replies/decode.h"
#include "emulator/bench/bench.h"
#include "emulator/devices/core/make_core.h"
#include "support/tests/catch.h"

namespace signrig::fuzz {

constexpr std::uint8_t kWatchedAddress = 2;
constexpr std::string_view kWatchedHeader = "\x92";

class WatchedSign final : BenchListener {
 public:
  explicit WatchedSign(SignSpec spec, BenchOptions options = {})
      : bench_(std::array{on_bus(std::move(spec))}, options, make_core) {
    bench_.add_listener(*this);
  }

  void send(Link link, std::string_view bytes) {
    bench_.send({link}, as_bytes(bytes), std::nullopt);
    wait({});
  }
  void wait(Time time) { bench_.advance_to(bench_.now() + time); }

  Appearance appearance() const { return bench_.unit(0).appearance(); }

  Observation report(signrig::Source query) {
    const Model model = bench_.spec(0).model;
    replies_.clear();
    send(Link::kUsb,
         conformance::query_letter(query) + std::string(dialect_of(model.protocol).terminator));
    const conformance::Decoded decoded =
        conformance::decode_reply(as_bytes(replies_), query, model);
    REQUIRE_FALSE(decoded.fault);
    return decoded.observation;
  }

  // Replies that are yet to be looked at, the lights, the EEPROM, and when it will next change.
  void require_same_as(WatchedSign& other) {
    REQUIRE(std::exchange(replies_, {}) == std::exchange(other.replies_, {}));
    REQUIRE(appearance() == other.appearance());
    REQUIRE((bench_.unit(0).eeprom() == other.bench_.unit(0).eeprom()));
    REQUIRE((bench_.next_event() == other.bench_.next_event()));
  }

 private:
  static SignSpec on_bus(SignSpec spec) {
    if (has_bus(spec.model)) spec.address = kWatchedAddress;
    return spec;
  }
  void on_reply(Connector /*from*/, ByteView bytes, Baud /*speed*/, SenderId /*to*/) override {
    replies_ += as_text(bytes);
  }

  Bench bench_;
  std::string replies_;
};

}  // namespace signrig::fuzz
