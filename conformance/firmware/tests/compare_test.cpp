#include <algorithm>
#include <map>

#include "conformance/firmware/compare/gate.h"
#include "conformance/firmware/compare/rounds/generated.h"
#include "conformance/firmware/compare/traffic/random.h"
#include "conformance/firmware/targets/native_target.h"
#include "conformance/firmware/targets/needs.h"
#include "conformance/reports/compare/change_text.h"
#include "emulator/capture/reader.h"
#include "emulator/capture/writer.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

using namespace std::chrono_literals;
using HeardAs = std::map<std::string, std::string>;

constexpr Model kFw2{Device::kReaderboardRgb, Protocol::kFw2};

// The core, but it hears some commands as others.
class MishearingCore : public NativeTarget {
 public:
  explicit MishearingCore(HeardAs heard_as) : heard_as_(std::move(heard_as)) {}

  Time send(Connector to, ByteView bytes) override {
    std::string text(as_text(bytes));
    for (const auto& [said, heard] : heard_as_) {
      if (as_text(bytes).starts_with(said)) text.replace(0, said.size(), heard);
    }
    return NativeTarget::send(to, as_bytes(text));
  }

 private:
  HeardAs heard_as_;
};

// The core, but the LED that S1 lights is picked by the clock.
class FickleCore : public NativeTarget {
 public:
  explicit FickleCore(int offset) : offset_(offset) {}

  Time send(Connector to, ByteView bytes) override {
    Bytes heard(bytes.begin(), bytes.end());
    if (as_text(bytes) == "S1\4")
      heard[1] = static_cast<std::uint8_t>('0' + (now() / 1ms + offset_) % 8);
    return NativeTarget::send(to, heard);
  }

 private:
  int offset_;
};

// The core, but it has a one-tone speaker, says so, and plays every tune as one note.
class OneToneCore : public MishearingCore {
 public:
  OneToneCore() : MishearingCore(HeardAs{{"B.A4", "B.C6"}}) {}

  Bytes receive(Connector from, Time deadline) override {
    Bytes bytes = NativeTarget::receive(from, deadline);
    if (const auto at = as_text(bytes).find("T$V"); at != std::string_view::npos) bytes[at] = 'S';
    return bytes;
  }
};

template <typename Core, typename... Arguments>
Side side_with(Arguments... arguments) {
  return {
      .name = "core", .model = kFw2, .open = [=] { return std::make_shared<Core>(arguments...); }};
}

Side mishearing(const HeardAs& heard_as) {
  return side_with<MishearingCore>(heard_as);
}

Capture fw2_capture(const std::string& text) {
  return read_capture(Script("mine.capture", "protocol fw2\n" + text), kFw2);
}

Comparison gate_on(const Side& old_side, const Side& new_side, const std::string& capture = "",
                   std::size_t random_commands = 0) {
  Suite suite;
  if (!capture.empty()) suite.captures.push_back(fw2_capture(capture));
  Comparison found = run_gate({old_side, new_side}, suite,
                              {.plan = {.random_commands = random_commands, .with_sweeps = false}});
  REQUIRE(found.error.empty());
  return found;
}

std::string sent_in(const FoundChange& change) {
  return std::string(as_text(bytes_sent(change.reproducer.capture, Link::kUsb)));
}

}  // namespace

TEST_CASE("random numbers are those of the standard's engine") {
  // The standard gives the 10,000th number from the default seed: 9981545732273789042.
  Random random(5489);
  for (int roll = 1; roll < 10'000; ++roll) random.between(0, 1);
  CHECK(random.between(0, 999'999) == 789'042);
}

TEST_CASE("without leave, no generated round for a real sign needs to write the EEPROM") {
  for (const Model model : all_models()) {
    const auto writes = [model](bool may_write) {
      const Audience audience{.models = {model}, .is_real = true, .may_write_eeprom = may_write};
      std::vector<Round> rounds = sweep_rounds(audience);
      for (PlannedRound& planned : random_rounds(audience, 1, 600))
        rounds.push_back(std::move(planned.round));
      return std::ranges::any_of(
          rounds, [](const Round& round) { return needs_of(round).contains(Need::kEepromWrites); });
    };
    CHECK_FALSE(writes(false));
    if (model.protocol != Protocol::kBusylight1) CHECK(writes(true));
  }
}

TEST_CASE("every generated round can be stored as a capture and read back") {
  for (const Model model : all_models()) {
    const Audience audience{.models = {model}, .has_bus = has_bus(model)};
    std::vector<Round> rounds = model == kFw2 ? sweep_rounds(audience) : std::vector<Round>();
    for (PlannedRound& planned : random_rounds(audience, 1, 100))
      rounds.push_back(std::move(planned.round));
    for (const Round& round : rounds) {
      const std::string text = capture_text(round);
      REQUIRE(capture_text(read_capture(Script(round.file, text), model)) == text);
    }
  }
}

TEST_CASE("a round keeps a capture's traffic and its times, and drops what it expects") {
  const Round round =
      round_of(fw2_capture("send \"F12$\" EOT\nduring 200ms 400ms\ncheck leds 2\ncheck "
                           "flasher.position 1\nsend \"X\" EOT\n"));
  CHECK(capture_text(round).ends_with(
      "send     \"F12$\" EOT\nwait     300ms\ncheck    flasher.running yes or no\nwait     99ms\n"
      "send     \"X\" EOT\nwait     300ms\ncheck    address off or 0..63\n"));
}

TEST_CASE("a capture is played on past a check that fails on both") {
  const Comparison found = gate_on(side_with<NativeTarget>(), mishearing({{"S5", "S6"}}),
                                   "send \"S1\" EOT\ncheck leds 7\nsend \"S5\" EOT\n");
  REQUIRE(found.changes.size() == 1);
  CHECK(sent_in(found.changes[0]) == "S5\4");
  CHECK(headline_of(found.changes[0]) == "the lit LEDs: was 5, is 6");
  CHECK(found.changes[0].assessment.kind == Assessment::Kind::kDifferent);
}

TEST_CASE("a change is worse or better by the captures that it breaks or mends") {
  const Side sound = side_with<NativeTarget>();
  const Side faulty = mishearing({{"S5", "S6"}});
  // Both fail the first check.
  const std::string capture = "check leds 7\nsend \"S5\" EOT\ncheck leds 5\n";
  CHECK(gate_on(sound, faulty, capture).changes.at(0).assessment.kind == Assessment::Kind::kWorse);
  CHECK(gate_on(faulty, sound, capture).changes.at(0).assessment.kind == Assessment::Kind::kBetter);
}

TEST_CASE("each fault is listed once, however many values show it, and is shrunk to its command") {
  const Comparison found =
      gate_on(side_with<NativeTarget>(), mishearing({{"H9", "H5"}, {"H1", "H4"}, {"S", "*1$\4S"}}),
              "", 1000);
  CHECK(found.played.random_commands == 1000);
  std::multiset<char> commands;
  for (const FoundChange& change : found.changes) {
    INFO(capture_text(change.reproducer.capture));
    CHECK(change.reproducer.passes_on == 0);
    CHECK(sent_in(change).size() <= 4);
    commands.insert(sent_in(change).at(0));
  }
  CHECK(commands.count('H') == 1);
  CHECK(commands.count('S') == 1);
}

TEST_CASE("a time that no check looks at is compared too") {
  const Comparison found = gate_on(side_with<NativeTarget>(), mishearing({{"B.A40f", "B.A416"}}),
                                   "send \"B.A40f$\" EOT\n");
  REQUIRE(found.changes.size() == 1);
  CHECK(text_of(found.changes[0]).subject == "how long the speaker is at 440 Hz");
  const auto& [topic, before, after] = found.changes[0].divergence();
  CHECK(std::chrono::abs(Time(*before->amount) - 150ms) <= kBetweenShots);
  CHECK(std::chrono::abs(Time(*after->amount) - 220ms) <= kBetweenShots);
}

TEST_CASE("what both leave to chance is no change, but it is one if only one of them does") {
  const std::string capture = "send \"S1\" EOT\n";
  const Comparison found = gate_on(side_with<FickleCore>(0), side_with<FickleCore>(3), capture);
  CHECK(found.changes.empty());
  CHECK(found.played.unsteady == 1);
  CHECK(gate_on(mishearing({{"S1", "S_"}}), side_with<FickleCore>(3), capture).changes.size() == 1);
}

TEST_CASE("if the first sign speaks out of turn, the capture still tells the two apart") {
  const Comparison found =
      gate_on(mishearing({{"K2", "?"}}), side_with<NativeTarget>(), "send \"K2\" EOT\n");
  REQUIRE(found.changes.size() == 1);
  CHECK(found.changes[0].reproducer.passes_on.has_value());
}

TEST_CASE(
    "other glyphs and other hardware are a change of a release, but not between unlike signs") {
  for (Side other : {mishearing({{"A1", "A0"}}), side_with<OneToneCore>()}) {
    const std::string capture = "send \"A1\" EOT \"T...g\" ESC EOT \"B.A4ff$\" EOT\n";
    CHECK_FALSE(gate_on(side_with<NativeTarget>(), other, capture).changes.empty());
    other.kind = SignKind::kImage;
    const Comparison found = gate_on(side_with<NativeTarget>(), other, capture);
    CHECK(found.changes.empty());
    CHECK(found.scope.same_fonts == found.scope.unlike_hardware.contains("speaker"));
  }
}

}  // namespace signrig::conformance
