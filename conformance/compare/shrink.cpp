#include "conformance/compare/shrink.h"

#include <algorithm>

namespace signrig::conformance {
namespace {

// Runs this short are tried at every offset, since hex pairs, escapes and notes go only as wholes.
constexpr std::ptrdiff_t kShortRun = 4;

// Removes ever shorter runs of `items`, but never more than `size - least`.
template <typename Item, typename Holds>
bool remove_runs(std::vector<Item>& items, std::ptrdiff_t least, Holds holds) {
  bool has_shrunk = false;
  for (std::ptrdiff_t run = std::ssize(items); run > 0;
       run = run > kShortRun ? std::max(run / 2, kShortRun) : run - 1) {
    for (std::ptrdiff_t at = 0;
         at + run <= std::ssize(items) && std::ssize(items) - run >= least;) {
      std::vector<Item> fewer = items;
      fewer.erase(fewer.begin() + at, fewer.begin() + at + run);
      if (holds(fewer)) {
        items = std::move(fewer);
        has_shrunk = true;
      } else {
        at += run > kShortRun ? run : 1;
      }
    }
  }
  return has_shrunk;
}

}  // namespace

Round shrink_round(Round round, const std::function<bool(const Round&)>& holds) {
  for (bool has_shrunk = true; has_shrunk;) {
    has_shrunk = remove_runs(round.messages, 0, [&](const std::vector<Message>& messages) {
      return holds({messages, round.address, round.asks_on_bus});
    });
    if (round.asks_on_bus && holds({round.messages, round.address})) round.asks_on_bus = false;
    const bool uses_bus =
        round.asks_on_bus || std::ranges::count(round.messages, Link::kBus, &Message::link) > 0;
    if (round.address && !uses_bus && holds({round.messages})) round.address.reset();
    for (std::size_t at = 0; at < round.messages.size(); ++at) {
      has_shrunk |= remove_runs(round.messages[at].bytes, 1, [&](const Bytes& bytes) {
        Round shorter = round;
        shorter.messages[at].bytes = bytes;
        return holds(shorter);
      });
    }
  }
  return round;
}

}  // namespace signrig::conformance
