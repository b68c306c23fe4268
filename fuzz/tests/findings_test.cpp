#include <algorithm>

#include "fuzz/harnesses/harnesses.h"
#include "support/files.h"
#include "support/tests/catch.h"

namespace signrig::fuzz {

TEST_CASE("Each harness takes an empty input, and every one that once broke its parser") {
  for (const Harness& harness : kHarnesses) {
    INFO(harness.name);
    CHECK_NOTHROW(harness.run({}));
  }

  const std::filesystem::path findings = SIGNRIG_SOURCE_DIR "/fuzz/findings";
  for (const auto& entry : std::filesystem::recursive_directory_iterator(findings)) {
    const std::filesystem::path folder = entry.path().parent_path();
    if (folder == findings) continue;
    INFO(entry.path());
    const auto* harness = std::ranges::find(kHarnesses, folder.filename().string(), &Harness::name);
    REQUIRE(harness != kHarnesses.end());
    CHECK_NOTHROW(harness->run(as_bytes(read_file(entry.path(), kMebibyte))));
  }
}

}  // namespace signrig::fuzz
