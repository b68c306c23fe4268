#include "conformance/firmware/runner/attempts.h"

#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

constexpr std::chrono::milliseconds kLeeway{80};

PassOutcome doubtful_outcome() {
  return {.kind = PassOutcome::Kind::kDoubtful,
          .failure = {.mismatch = {.fields = {NoChange{{"leds"}}}}}};
}

int tries_until(Attempts::Next end, bool is_virtual, Time host_lag) {
  Attempts attempts({.is_virtual = is_virtual, .tolerance = kLeeway});
  for (int tries = 1; tries < 100; ++tries) {
    if (attempts.judge(doubtful_outcome(), host_lag, false) == end) return tries;
  }
  return 0;
}

TEST_CASE("a doubtful check gets more tries on a port, and more again on a busy host") {
  CHECK(tries_until(Attempts::Next::kFail, true, {}) == 3);
  CHECK(tries_until(Attempts::Next::kFail, false, {}) == 6);
  CHECK(tries_until(Attempts::Next::kFail, false, kLeeway / 4) == 10);
}

TEST_CASE("a late host never fails a sign") {
  CHECK(tries_until(Attempts::Next::kFail, false, kLeeway) == 0);
  CHECK(tries_until(Attempts::Next::kGiveUp, false, kLeeway) > 10);
}

TEST_CASE("a shifted try that the host spoils is followed by one on time, and then made again") {
  Attempts attempts({.is_virtual = false, .tolerance = kLeeway});
  attempts.judge(doubtful_outcome(), {}, false);
  REQUIRE(attempts.focus().shift == -kLeeway);
  attempts.judge(doubtful_outcome(), kLeeway, false);
  CHECK(attempts.focus().shift == Time::zero());
  attempts.judge(doubtful_outcome(), {}, false);
  CHECK(attempts.focus().shift == -kLeeway);
}

}  // namespace
}  // namespace signrig::conformance
