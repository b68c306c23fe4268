// Plays a round to both sides, and tells what really differs from what depends on the instant.
#pragma once

#include "conformance/firmware/compare/side.h"
#include "conformance/firmware/compare/traces/yardstick.h"

namespace signrig::conformance {

using Traces = std::array<Trace, 2>;

class Pair {
 public:
  // With `threads` above 1, the two sides are played at once.
  Pair(Sides sides, const Scope& scope, int threads = 1)
      : sides_(std::move(sides)), scope_(&scope), threads_(threads) {}

  const Sides& sides() const { return sides_; }
  const Scope& scope() const { return *scope_; }
  std::optional<std::string> refusal(const Round& round) const;

  Trace play(const Round& round, std::size_t side, Tempo tempo = {}) const;
  Traces play(const Round& round) const;
  std::array<Facts, 2> facts_in(const Round& round, const Traces& traces) const;
  std::vector<Divergence> divergences(const Round& round, const Traces& traces) const;

  // Plays the round again at several tempos. A divergence stands if one side does the same at all
  // of them, and the other does that at none. A blink that is caught in its other half, a random
  // choice, or a query that comes just before a step and not just after it, therefore falls away.
  enum class Care { kQuick, kThorough };
  std::vector<Divergence> confirmed(const Round& round, const Traces& traces,
                                    const std::vector<Divergence>& suspects, Care care) const;

 private:
  Tempo tempo_of_replay(int number) const;

  Sides sides_;
  const Scope* scope_;
  int threads_;
};

}  // namespace signrig::conformance
