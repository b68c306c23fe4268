#pragma once

#include <cstddef>
#include <functional>

namespace signrig {

// Calls `work` for each index below `count`, on up to `threads` threads. Indices are started in
// order. Once a call returns false or throws, no more are started, and what it threw is thrown
// here.
void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<bool(std::size_t)>& work);

}  // namespace signrig
