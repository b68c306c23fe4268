// Which of the sketch's basic blocks have run. The compiler puts a call at the start of each, and
// the address that this call returns to is the block's id.
#pragma once

#include <cstdint>
#include <span>

namespace signrig::sketch {

// Before any of the sketch's code runs. All of that lies in `size` bytes from `load_address`.
void prepare_code_trace(std::uintptr_t load_address, std::size_t size);

// Up to `most` of the blocks that have run since they were last taken. The list lasts until the
// sketch runs again.
std::span<const std::uint32_t> take_blocks_run(std::size_t most);

}  // namespace signrig::sketch
