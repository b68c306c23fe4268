#include "conformance/firmware/runner/attempts.h"

#include <array>
#include <utility>

namespace signrig::conformance {
namespace {

// In tolerances. In virtual time, the same replay would only end the same way. On a port, a command
// can be delayed without our knowing, and the more often on a host that is seen to be busy.
constexpr std::array kShifts{0, -1, 1, 0, -1, 1, 0, 0, 0, 0};
constexpr std::size_t kTriesInVirtualTime = 3;
constexpr std::size_t kTriesOnQuietHost = 6;
constexpr int kMostMisses = 24;

}  // namespace

Attempts::Attempts(const Timing& timing) : timing_(timing) {}

Focus Attempts::focus() const {
  return {at_.step, timing_.tolerance * (at_.is_extra_on_time ? 0 : kShifts.at(at_.doubts))};
}

std::size_t Attempts::most_doubts() const {
  if (timing_.tolerance == Time::zero()) return 1;
  if (timing_.is_virtual) return kTriesInVirtualTime;
  return host_is_busy_ ? kShifts.size() : kTriesOnQuietHost;
}

bool Attempts::excuses(const PassOutcome& outcome) {
  return outcome.had_late_reply && !timing_.is_virtual && !std::exchange(has_excused_, true);
}

Attempts::Next Attempts::judge(const PassOutcome& outcome, Time host_lag, bool met_first_stall) {
  using enum PassOutcome::Kind;
  const Focus tried = focus();
  const bool was_extra = std::exchange(at_.is_extra_on_time, false);
  if (host_lag > timing_.tolerance / 8) host_is_busy_ = true;

  if (outcome.step > at_.step && outcome.kind != kFailed) at_ = {.step = outcome.step};
  const bool next_is_quicker = at_.step > tried.step || met_first_stall;
  if (outcome.kind == kLate && next_is_quicker) return Next::kAgain;

  if (was_host_late(host_lag) || outcome.failure.mismatch.empty()) {
    at_.is_extra_on_time = tried.shift != Time::zero();
    return !timing_.is_virtual && ++at_.misses < kMostMisses ? Next::kAgain : Next::kGiveUp;
  }
  if (outcome.kind == kFailed) return Next::kFail;
  if (was_extra && at_.doubts > 0) return Next::kAgain;
  // Lateness that is not the host's is mostly the sign's own, but give it a second chance.
  if (outcome.kind == kLate && !timing_.is_virtual && !std::exchange(at_.was_late_and_wrong, true))
    return Next::kAgain;
  at_.was_late_and_wrong = false;
  return ++at_.doubts == most_doubts() ? Next::kFail : Next::kDoubt;
}

}  // namespace signrig::conformance
