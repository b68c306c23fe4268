#include "firmware-core/tests/test_sign.h"
#include "support/tests/catch.h"

namespace signrig::firmware {
namespace {

constexpr std::array kAnimations{
    "FRG_$\x04*WB$\x04",
    "<LHello\x1B\x04",
    "T.^?Hello\x1B\x04",
    "K9\x04T...Hello\x1B\x04",
    "F/3214RG$\x04",
    "BLA410R05C#520$\x04",
    "MRSOS\x1B\x04",
    "M_Hi there\x1B\x04",
    "%\x04",
    "=*=\x04",
};

// All that can be seen, heard or asked.
std::string everything(TestSign& sign) {
  const State& state = sign.state();
  std::string all = sign.ask("?\x04Q\x04");
  all.append(reinterpret_cast<const char*>(&state.matrix.shown()), sizeof(Frame));
  for (uint8_t led = 0; led < kMostLeds; ++led) all += static_cast<char>(state.led_level(led));
  return all + std::to_string(state.tone_hertz()) + (state.matrix.flash_is_dark() ? "-" : "+");
}

}  // namespace

TEST_CASE("The clock wrapping changes nothing") {
  const char* animation = GENERATE(from_range(kAnimations));
  TestSign plain(Device::kReaderboardRgb, Protocol::kFw2);
  TestSign wrapping(Device::kReaderboardRgb, Protocol::kFw2, 0xFFFFFFFF - 1234);
  plain.send(animation);
  wrapping.send(animation);
  for (int step = 0; step < 200; ++step) {
    plain.wait(25);
    wrapping.wait(25);
    REQUIRE(everything(plain) == everything(wrapping));
  }
}

TEST_CASE("One long step of time gives what many short ones give") {
  const char* animation = GENERATE(from_range(kAnimations));
  TestSign stepped(Device::kReaderboardRgb, Protocol::kFw2);
  TestSign jumped(Device::kReaderboardRgb, Protocol::kFw2);
  stepped.send(animation);
  jumped.send(animation);
  for (int step = 0; step < 4321; ++step) stepped.wait(1);
  jumped.wait(4321);
  CHECK(everything(stepped) == everything(jumped));
}

TEST_CASE("Nothing changes before the idle time is up") {
  TestSign sign(Device::kReaderboardRgb, Protocol::kFw2);
  CHECK(sign.state().idle_time() == kNever);
  sign.send(GENERATE(from_range(kAnimations)));
  REQUIRE(sign.state().idle_time() != kNever);
  for (int event = 0; event < 100 && sign.state().idle_time() != kNever; ++event) {
    const std::string before = everything(sign);
    REQUIRE(sign.state().idle_time() > 0);
    sign.wait(sign.state().idle_time() - 1);
    REQUIRE(everything(sign) == before);
    sign.wait(1);
  }
}

}  // namespace signrig::firmware
