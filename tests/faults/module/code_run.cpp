// Notes which basic blocks of the module's core run. It is compiled with
// -fsanitize-coverage=trace-pc, as a sketch is, so that causes are found from the evidence that a
// user's firmware gives.
#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

// The linker's names for the start of the module and the end of its code.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::visibility("hidden")]] const char __ehdr_start, __etext;

namespace {

std::vector<char> has_run(&__etext - &__ehdr_start);
std::vector<std::uint32_t> blocks;

}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" void __sanitizer_cov_trace_pc() {
  const auto* const caller = static_cast<const char*>(__builtin_return_address(0));
  const auto block = static_cast<std::uint32_t>(caller - &__ehdr_start);
  if (has_run[block] != 0) return;
  has_run[block] = 1;
  blocks.push_back(block);
}

extern "C" [[gnu::visibility("default")]] void take_seeded_code_run(
    std::vector<std::uint32_t>& taken) {
  taken = std::exchange(blocks, {});
  for (const std::uint32_t block : taken) has_run[block] = 0;
  std::ranges::sort(taken);
}
