#include "support/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "support/at_scope_exit.h"

namespace signrig {

void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<bool(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    const AtScopeExit stop_the_others([&] { next = count; });
    for (std::size_t index = next++; index < count && work(index);) index = next++;
  };
  std::vector<std::future<void>> others;
  while (others.size() + 1 < std::min<std::size_t>(count, std::max(threads, 1)))
    others.push_back(std::async(std::launch::async, take_turns));
  take_turns();
  for (std::future<void>& other : others) other.get();
}

}  // namespace signrig
