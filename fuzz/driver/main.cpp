// libFuzzer's entry points. It leaves options with two dashes to us: fuzzer --harness=fonts CORPUS
#include <fmt/format.h>

#include <cstdlib>

#include "fuzz/harnesses/harnesses.h"

namespace {
const signrig::fuzz::Harness* chosen = nullptr;
}

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  for (const std::string_view word : std::span(*argv, *argc)) {
    for (const auto& harness : signrig::fuzz::kHarnesses) {
      if (word == fmt::format("--harness={}", harness.name)) chosen = &harness;
    }
  }
  if (chosen != nullptr) return 0;
  fmt::print(stderr, "fuzzer: choose one of these:\n");
  for (const auto& harness : signrig::fuzz::kHarnesses) {
    fmt::print(stderr, "  --harness={}\n", harness.name);
  }
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen->run({data, size});
  return 0;
}
