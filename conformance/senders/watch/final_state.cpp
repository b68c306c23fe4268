#include "conformance/senders/watch/final_state.h"

#include <algorithm>

#include "conformance/firmware/replies/decode.h"
#include "firmware-core/readerboard/state.h"
#include "support/at_scope_exit.h"

namespace signrig::conformance::watch {
namespace {

// A column every 100 ms, and a little more.
constexpr Time kLongestTransition = std::chrono::seconds(7);
// Q at 300 baud, behind a full queue of replies that the sender never read.
constexpr Time kLongestAnswer = std::chrono::hours(1);
// Real firmware may have hung, and its time is costly.
constexpr Time kLongestFirmwareAnswer = std::chrono::seconds(40);
constexpr SenderId kAsker = 1;

template <typename Condition>
void run_until(Bench& bench, Time limit, Condition is_met) {
  const Time deadline = bench.now() + limit;
  while (!is_met() && bench.now() < deadline) {
    bench.advance_to(
        std::clamp(bench.next_event().value_or(deadline), bench.now() + Time(1), deadline));
  }
}

class Asker final : public BenchListener {
 public:
  Bytes reply;

 private:
  void on_reply(Connector /*from*/, ByteView bytes, Baud /*speed*/, SenderId to) override {
    if (to != kAsker) return;
    // Noise from a restart may come first.
    for (const std::uint8_t byte : bytes) {
      if (!reply.empty() || byte < 0x80) reply.push_back(byte);
    }
  }
};

}  // namespace

void finish_transitions(Bench& bench, bool any_was_sent) {
  const Time longest_ends = bench.now() + kLongestTransition;
  for (std::size_t sign = 0; sign < bench.size(); ++sign) {
    if (any_was_sent && bench.spec(sign).firmware)
      bench.advance_to(std::max(bench.now(), longest_ends));
    run_until(bench, kLongestTransition, [&] {
      const firmware::State* state = bench.unit(sign).state();
      return state == nullptr || &state->matrix.shown() == &state->matrix.picture();
    });
  }
}

Observation ask_sign(Bench& bench, std::size_t sign, Source query) {
  const Model model = bench.spec(sign).model;
  const std::string end(dialect_of(model.protocol).terminator);
  Asker asker;
  bench.add_listener(asker);
  const AtScopeExit stop_listening([&] { bench.remove_listener(asker); });
  bench.set_hazards({});
  // The first terminator ends whatever the sender left unfinished.
  bench.send(Connector::usb(sign), as_bytes(end + query_letter(query) + end), std::nullopt, kAsker);
  run_until(bench, bench.spec(sign).firmware ? kLongestFirmwareAnswer : kLongestAnswer,
            [&] { return as_text(asker.reply).ends_with('\n'); });
  Decoded decoded = decode_reply(asker.reply, query, model);
  return decoded.fault ? Observation{} : std::move(decoded.observation);
}

}  // namespace signrig::conformance::watch
