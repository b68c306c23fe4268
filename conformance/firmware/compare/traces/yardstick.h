// Says where two traces of one round differ by more than their scope allows.
#pragma once

#include <optional>
#include <vector>

#include "conformance/firmware/compare/traces/scope.h"

namespace signrig::conformance {

struct Divergence {
  Topic topic;
  std::optional<Fact> before;
  std::optional<Fact> after;
};

class Yardstick {
 public:
  Yardstick(const Scope& scope, const Round& round, const Facts& before, const Facts& after);

  // Two plays on one sign may be further apart than two signs that count as alike.
  enum class Margin { kBetweenSigns, kBetweenPlays };
  bool differ(const Topic& topic, const Facts& one, const Facts& other,
              Margin margin = Margin::kBetweenSigns) const;
  bool amounts_differ(const Topic& topic, std::int64_t one, std::int64_t other,
                      Margin margin = Margin::kBetweenSigns) const;
  // In the order of their topics.
  std::vector<Divergence> divergences(const Facts& before, const Facts& after) const;

 private:
  bool covers(const Topic& topic) const;
  bool unlike_signs_must_agree(const Topic& topic) const;
  Time leeway(const Topic& topic, Time time) const;
  bool texts_differ(const Topic& topic, const Fact& one, const Fact& other) const;

  const Scope& scope_;
  double tolerance_;
  // The first stage from which on each is left out.
  std::size_t text_from_;
  std::size_t chance_from_;
  std::size_t banners_from_;
  bool is_dimmed_;
  std::vector<bool> has_long_reply_;  // For each stage.
};

}  // namespace signrig::conformance
