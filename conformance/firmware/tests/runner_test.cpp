#include "conformance/firmware/runner/runner.h"

#include <array>

#include "conformance/firmware/tests/scripted_target.h"
#include "conformance/reports/failure_text.h"
#include "emulator/capture/tests/capture_text.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

using namespace std::chrono_literals;

ScriptedTarget always(const std::string& reply) {
  ScriptedTarget target;
  target.answer = [reply](Time) { return reply; };
  return target;
}

// A flasher of eight dark steps.
ScriptedTarget flasher(Time period, Time tolerance) {
  ScriptedTarget target;
  target.tolerance = tolerance;
  target.answer = [period](Time time) {
    return "L________$FR" + std::to_string(time / period % 8) + "@________$SS_$\n";
  };
  return target;
}

CaptureResult play(ScriptedTarget& target, const std::string& steps) {
  return run_capture(capture_from("send \"F\" EOT\n" + steps), target);
}

}  // namespace

TEST_CASE("A bad reply is a failure that says what is wrong with it") {
  const auto [reply, words] = GENERATE(table<std::string, std::string>({
      {"", "the reply is missing"},
      {"L____", "the reply is cut off"},
      {"L\x1B[2J\n", "the reply is malformed: at offset 1"},
      {std::string(5000, 'L'), "the reply does not end"},
      {"L________$FS_$SS_$\nOK\n", "nothing asked for"},
  }));
  ScriptedTarget target = always(reply);
  const CaptureResult result = play(target, "check leds none");
  REQUIRE(result.verdict == Verdict::kFailed);
  CHECK_THAT(describe_failure(result, {}), mentions(words));
  CHECK_THAT(describe_failure(result, {}), !mentions("\x1B"));
}

TEST_CASE("A reply that no step asks for is a failure") {
  ScriptedTarget target = always("L________$FS_$SS_$\n");
  const std::string after = GENERATE("", "check leds none", "silence 1s");
  CHECK(play(target, "send \"?\" EOT\n" + after).verdict == Verdict::kFailed);
}

TEST_CASE("In exact time, a window is checked at its first and last millisecond") {
  const auto [period, verdict] = GENERATE(table<int, Verdict>(
      {{199, Verdict::kFailed}, {200, Verdict::kPassed}, {201, Verdict::kFailed}}));
  ScriptedTarget target = flasher(Duration(period), {});
  CHECK(play(target, "during 200ms 400ms\ncheck flasher.position 1").verdict == verdict);
  CHECK(target.passes == 1);
}

TEST_CASE("On an inexact target, timing passes within the tolerance and fails beyond it") {
  const auto [period, verdict] = GENERATE(table<int, Verdict>({{170, Verdict::kFailed},
                                                               {190, Verdict::kPassed},
                                                               {210, Verdict::kPassed},
                                                               {230, Verdict::kFailed}}));
  const bool raw = GENERATE(false, true);
  const auto is_at = [raw](const std::string& position) {
    return raw ? "send \"?\" EOT\nexpect \"L________$FR" + position + "@________$SS_$\\n\"\n"
               : "check flasher.position " + position + "\n";
  };
  ScriptedTarget target = flasher(Duration(period), 40ms);
  CHECK(play(target, "wait 599ms\n" + is_at("2") + "wait 1ms\n" + is_at("3")).verdict == verdict);
}

TEST_CASE("A check that a slow reply delayed gets a replay of its own") {
  ScriptedTarget target = flasher(200ms, 40ms);
  target.reply_time = 440ms;
  const std::string wait = GENERATE("", "wait 100ms\n");
  const CaptureResult result = play(target, wait + "picture dark\ncheck flasher.position 0");
  CHECK(result.verdict == Verdict::kPassed);
  CHECK(result.replays == 1);
}

TEST_CASE("A moment reached too late is no verdict, even if the answer fits") {
  ScriptedTarget target = flasher(400ms, 40ms);
  const std::string steps = "wait 300ms\ncheck flasher.position 1";
  target.oversleep = [](int pass) { return pass < 3 ? 200ms : 0ms; };
  CHECK(play(target, steps).verdict == Verdict::kFailed);
  target.oversleep = [](int) { return 200ms; };
  CHECK(play(target, steps).verdict == Verdict::kSkipped);
}

TEST_CASE("A late host makes no failure, however wrong the answer") {
  ScriptedTarget target = always("L________$FS_$SS_$\n");
  target.tolerance = 40ms;
  target.oversleep = [](int) { return 200ms; };
  CHECK(play(target, "wait 100ms\ncheck leds 3").verdict == Verdict::kSkipped);
}

TEST_CASE("A sign gets more tries on a host that is seen to be busy") {
  const auto [lag, verdict] =
      GENERATE(table<int, Verdict>({{0, Verdict::kFailed}, {10, Verdict::kPassed}}));
  ScriptedTarget target;
  target.tolerance = 40ms;
  target.oversleep = [late = Duration(lag)](int) { return late; };
  target.answer = [&target](Time) {
    return target.passes < 10 ? "L________$FS_$SS_$\n" : "L___R____$FS_$SS_$\n";
  };
  CHECK(play(target, "wait 100ms\ncheck leds 3").verdict == verdict);
}

TEST_CASE("On a late host, the tries at other timings don't crowd out those on time") {
  ScriptedTarget target;
  target.tolerance = 40ms;
  target.oversleep = [](int pass) { return pass == 1 ? 0ms : 21ms; };
  target.answer = [&target](Time since) {
    const bool is_lit = target.passes > 1 && since >= 100ms && since < 140ms;
    return is_lit ? "L___R____$FS_$SS_$\n" : "L________$FS_$SS_$\n";
  };
  CHECK(play(target, "wait 100ms\ncheck leds 3").verdict == Verdict::kPassed);
}

TEST_CASE("A check that is wrong at every timing fails, though the sign answers late") {
  ScriptedTarget target = always("L___R___W$FS_$SR0@RG$\n");
  target.tolerance = 40ms;
  target.answer_delay = 100ms;
  CHECK(play(target, "check leds 4").verdict == Verdict::kFailed);
}

TEST_CASE("A failure that timing can't explain is not replayed") {
  ScriptedTarget target = always("L________$FS_$SS_$\n");
  target.tolerance = 40ms;
  CHECK(play(target, "check leds 3").verdict == Verdict::kFailed);
  CHECK(target.passes == 1);
}

TEST_CASE("A reply that is late once is excused, but not one that is late again, or lost") {
  const auto [first, second, verdict, passes] = GENERATE(table<int, int, Verdict, int>({
      {3, 0, Verdict::kPassed, 2},
      {3, 3, Verdict::kFailed, 2},
      {1000, 0, Verdict::kFailed, 1},
  }));
  ScriptedTarget target = always("OK");
  target.tolerance = 40ms;
  target.hold_up = [holds = std::array{first, second}](int pass) {
    return std::chrono::seconds(holds.at(pass - 1));
  };
  CHECK(play(target, "send \"?\" EOT\nexpect \"OK\"").verdict == verdict);
  CHECK(target.passes == passes);
}

TEST_CASE("The sender follows = from the byte after it, until baud is used") {
  using Sent = decltype(ScriptedTarget::sent);
  ScriptedTarget target;
  run_capture(capture_from("send \"=_7\"\nsend \"5?\" EOT\nbaud 19200\nsend \"=_15?\" EOT"),
              target);
  CHECK(target.sent ==
        Sent{{9600, "=_7"}, {9600, "5?"}, {19200, "\4"}, {19200, "=_15?"}, {19200, "\4"}});
}

}  // namespace signrig::conformance
