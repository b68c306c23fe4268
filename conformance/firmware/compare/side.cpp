#include "conformance/firmware/compare/side.h"

namespace signrig::conformance {

std::optional<std::string> Side::refusal(const Round& round) const {
  return recording ? std::nullopt : open()->refusal(for_model(round, model));
}

Trace Side::play(const Round& round, const Tempo& tempo) const {
  if (recording) return recording->traces.at(round.file);
  return conformance::play(for_model(round, model), *open(), tempo);
}

}  // namespace signrig::conformance
