#include <algorithm>

#include "conformance/compare/capture_writer.h"
#include "conformance/compare/comparison.h"
#include "conformance/compare/fairness.h"
#include "conformance/compare/shrink.h"
#include "conformance/targets/native_target.h"
#include "conformance/targets/needs.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

Round round_of(std::initializer_list<std::string_view> commands) {
  Round round;
  for (const std::string_view command : commands)
    round.messages.push_back({Link::kUsb, to_bytes(command)});
  return round;
}

// The core, but it hears one command as another.
class MishearingCore : public NativeTarget {
 public:
  MishearingCore(std::string said, std::string heard)
      : said_(std::move(said)), heard_(std::move(heard)) {}

  Time send(Connector to, ByteView bytes) override {
    std::string text(as_text(bytes));
    if (text.starts_with(said_)) text.replace(0, said_.size(), heard_);
    return NativeTarget::send(to, as_bytes(text));
  }

 private:
  std::string said_;
  std::string heard_;
};

Comparison compare_cores(NativeTarget& first, NativeTarget& second, std::size_t count = 5000) {
  return compare_targets({Side{"first", &first, {}}, Side{"second", &second, {}}},
                         {.count = count});
}

}  // namespace

TEST_CASE("dice roll as the standard's engine does") {
  // The standard gives the 10,000th number from the default seed: 9981545732273789042.
  Dice dice(5489);
  for (int roll = 1; roll < 10'000; ++roll) dice.between(0, 1);
  CHECK(dice.between(0, 999'999) == 789'042);
}

TEST_CASE("without leave, no fair traffic needs to write the EEPROM") {
  for (const Model model : all_models()) {
    Dice dice(1);
    const Terms terms{{model, model}};
    int unfair = 0;
    for (int count = 0; count < 60; ++count) {
      const Round round = generate_round(dice, {model, has_bus(model)});
      unfair += is_fair(round, terms) ? 0 : 1;
      const Capture capture = read_capture(write_capture(fair_part(round, terms), terms), model);
      REQUIRE_FALSE(needs_of(capture).contains(Need::kEepromWrites));
    }
    if (model.protocol != Protocol::kBusylight1) CHECK(unfair > 0);
  }
}

TEST_CASE("a marquee's command is seen across messages") {
  const Model marquee{Device::kBriteBlox, Protocol::kBriteBlox};
  const Round round = round_of({"\xD0\xE1\xF3\xF3\xD7\xEF\xF2\xE4\xFF", "\x85\x80"});
  CHECK_FALSE(is_fair(round, {{marquee, marquee}}));
  CHECK(is_fair(round, {.models = {marquee, marquee}, .may_write_eeprom = true}));
}

TEST_CASE("shrinking keeps only the messages and bytes that matter") {
  const Round least =
      shrink_round(round_of({"one", "tAwo", "three", "four", "fivBe"}), [](const Round& round) {
        std::string all;
        for (const Message& message : round.messages) all += as_text(message.bytes);
        return all.find('A') != std::string::npos && all.find('B') != std::string::npos;
      });
  CHECK(least.messages == round_of({"A", "B"}).messages);
}

TEST_CASE("what depends on timing, chance or glyphs is not compared") {
  const Terms terms{.models = {}, .has_sight = true};
  const Comparable flashing = comparable_after(round_of({"FRG$\4"}), terms);
  CHECK(flashing.fields.contains("flasher.sequence"));
  CHECK_FALSE(flashing.fields.contains("flasher.position"));
  CHECK_FALSE(flashing.fields.contains("serial"));
  CHECK(flashing.shown_picture);

  // This wipe takes its only visible step after 100 ms, just as the checks begin.
  CHECK_FALSE(comparable_after(round_of({"I.oRff$$$\4"}), terms).shown_picture);

  const Comparable random = comparable_after(round_of({"I.0?01$$$\4"}), terms);
  CHECK(random.reported_picture);
  CHECK_FALSE(random.shown_picture);
  CHECK_FALSE(comparable_after(round_of({"T...A\x1B\4"}), terms).reported_picture);
}

TEST_CASE("a fault at a boundary is found, and shrunk to its command") {
  NativeTarget sound;
  MishearingCore faulty("H9", "H7");
  const auto finding = compare_cores(sound, faulty).finding;
  REQUIRE(finding);
  CHECK(finding->passes_on == 0);
  CHECK(finding->commands == 1);
  CHECK(finding->capture.find("\"H9\" EOT\n") != std::string::npos);
}

TEST_CASE("if the first target speaks out of turn, the second sets the expectations") {
  MishearingCore faulty("C\4", "?\4");
  NativeTarget sound;
  const auto finding = compare_cores(faulty, sound).finding;
  REQUIRE(finding);
  CHECK(finding->passes_on == 1);
}

TEST_CASE("other glyphs are no difference") {
  NativeTarget ours;
  MishearingCore other("A1", "A0");
  const Comparison comparison = compare_cores(ours, other, 300);
  CHECK_FALSE(comparison.terms.same_fonts);
  CHECK_FALSE(comparison.finding);
}

}  // namespace signrig::conformance
