#include "conformance/firmware/causes/shrink.h"

namespace signrig::conformance {

void reduce(PartList& kept, const StillHolds& holds,
            const std::function<bool(std::size_t)>& clings) {
  constexpr std::size_t kFewParts = 8;
  const auto clings_at = [&](std::size_t at) { return clings && clings(kept[at]); };
  for (std::size_t run = kept.size() > kFewParts ? kept.size() / 2 : 1; run > 0; run /= 2) {
    for (std::size_t at = 0; at + run <= kept.size();) {
      std::size_t end = at + run;
      while (end < kept.size() && clings_at(end)) ++end;
      const auto without = [&](std::size_t until) {
        PartList fewer = kept;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at),
                    fewer.begin() + static_cast<std::ptrdiff_t>(until));
        return holds(fewer) && (kept = std::move(fewer), true);
      };
      if ((at > 0 && clings_at(at)) || !(without(end) || (end > at + run && without(at + run))))
        at += run;
    }
  }
}

void reduce(const CaptureParts& parts, PartList& kept, const StillHolds& holds) {
  reduce(kept, holds,
         [&parts](std::size_t index) { return parts[index].kind == Part::Kind::kPause; });
}

}  // namespace signrig::conformance
