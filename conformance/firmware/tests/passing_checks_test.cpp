#include "conformance/firmware/causes/passing_checks.h"

#include "emulator/capture/tests/capture_text.h"
#include "support/tests/catch.h"

namespace signrig::conformance {

TEST_CASE("A passing check has the commands before it, its field, its rule and its code",
          "[causes]") {
  using enum Feature::Kind;
  Capture capture = capture_from(
      "send \"SR\" EOT\ncheck leds 4\ncheck flasher.running no\nsend \"X\" EOT\ncheck leds none");
  capture.rules = {"mine.led"};
  const CaptureParts parts(capture);
  CaptureResult result{.code_run = {3, 5}};

  const std::vector<Circumstances> checks = passing_checks(parts, result);
  REQUIRE(checks.size() == 2);
  const Feature all_off{kAction, "turning the LEDs off ('X')"};
  CHECK(!checks[0].features.contains(all_off));
  CHECK(checks[0].features.contains({kCheck, "flasher.running"}));
  CHECK(checks[1].features.contains(all_off));
  CHECK(checks[1].features.contains({kAction, "lighting LEDs ('S')"}));
  CHECK(checks[1].features.contains({kRule, "mine.led"}));
  CHECK(checks[1].code_run.size() == 2);

  SECTION("not if it failed") {
    result.verdict = Verdict::kFailed;
  }
  SECTION("not if it stalled") {
    result.stalls.emplace_back();
  }
  SECTION("not if a failure was waived") {
    result.waived.emplace_back();
  }
  CHECK(passing_checks(parts, result).empty());
}

}  // namespace signrig::conformance
