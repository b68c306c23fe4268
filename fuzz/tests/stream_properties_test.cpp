// What holds for any traffic, faulty or not. Each case is seeded, and a failure shows its seed.
#include "conformance/firmware/compare/traffic/traffic.h"
#include "fuzz/tests/watched_sign.h"

namespace signrig::fuzz {
namespace {

using conformance::Message;
using conformance::Random;
using std::chrono::microseconds;
using std::chrono::milliseconds;

constexpr int kStreamSeeds = 12;
constexpr int kMarqueeBoards = 3;

SignSpec spec_for(Model model) {
  return {.model = model, .boards = model.device == Device::kBriteBlox ? kMarqueeBoards : 1};
}

std::vector<Message> traffic_for(Model model, Random& random) {
  for (;;) {
    auto burst = generate_burst(random, {model, has_bus(model), kMarqueeBoards});
    if (burst.address.value_or(kWatchedAddress) == kWatchedAddress) return burst.messages;
  }
}

template <typename Property>
void for_each_model_and_seed(Property property) {
  for (const Model model : all_models()) {
    for (int seed = 0; seed < kStreamSeeds; ++seed) {
      INFO(name_of(model) << ", seed " << seed);
      Random random(seed);
      property(model, random);
    }
  }
}

// Commands that stop anywhere, among any bytes.
std::string garbage_for(Model model, Random& random) {
  std::string garbage;
  for (const Message& message : traffic_for(model, random)) {
    if (random.one_in(2)) garbage += static_cast<char>(random.between(0, 0xFF));
    if (random.one_in(2)) garbage += random.one_in(2) ? kWatchedHeader : "\4";
    garbage += as_text(message.bytes).substr(0, random.index_below(message.bytes.size()) + 1);
  }
  return garbage + std::array{"", "\x7e", "\x7f", "\xbf", "\xbf\x09"}[random.between(0, 4)];
}

}  // namespace

TEST_CASE("Any split of the bytes and of the time gives the same state") {
  for_each_model_and_seed([](Model model, Random& random) {
    const BenchOptions options{.paced = random.one_in(2)};
    WatchedSign whole(spec_for(model), options);
    WatchedSign split(spec_for(model), options);
    for (const Message& message : traffic_for(model, random)) {
      whole.send(message.link, as_text(message.bytes));
      for (std::string_view rest = as_text(message.bytes); !rest.empty();) {
        const std::size_t size = random.index_below(rest.size()) + 1;
        split.send(message.link, rest.substr(0, size));
        rest.remove_prefix(size);
      }

      int left = random.between(0, 3'000'000);
      whole.wait(microseconds(left));
      while (left > 0) {
        const int step = random.between(1, left);
        split.wait(microseconds(step));
        left -= step;
      }
      whole.require_same_as(split);
    }
  });
}

TEST_CASE("After any garbage, one ^D or one header restores the sign") {
  for_each_model_and_seed([](Model model, Random& random) {
    if (model.device == Device::kBriteBlox) return;  // It has neither.
    const std::string end(dialect_of(model.protocol).terminator);
    for (const Link link : {Link::kUsb, Link::kBus}) {
      if (link == Link::kBus && !has_bus(model)) continue;
      WatchedSign sign(spec_for(model));
      sign.send(link, garbage_for(model, random));
      sign.send(link, link == Link::kUsb ? end : "\x92");
      sign.send(link, "F04132$");
      if (link == Link::kUsb) sign.send(link, end);
      REQUIRE(sign.report(Source::kLedQuery).fields["flasher.sequence"] == "0 4 1 3 2");
    }
  });
}

TEST_CASE("The clock's wrapping changes nothing") {
  for_each_model_and_seed([](Model model, Random& random) {
    const std::vector<Message> messages = traffic_for(model, random);
    SignSpec spec = spec_for(model);
    WatchedSign fresh(spec);
    // Past the top of an unsigned or of a signed number, somewhere in the traffic.
    spec.clock_start = random.one_in(4) ? 0x80000000 : 0;
    spec.clock_start -= random.between(1, 300 * static_cast<int>(messages.size()));
    WatchedSign old(spec);
    for (const Message& message : messages) {
      const milliseconds pause(random.between(300, 600));
      for (WatchedSign* sign : {&fresh, &old}) {
        sign->send(message.link, as_text(message.bytes));
        sign->wait(pause);
      }
      fresh.require_same_as(old);
    }
  });
}

}  // namespace signrig::fuzz
