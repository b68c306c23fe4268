#include "emulator/capture/identify/identity.h"

#include <algorithm>
#include <array>

#include "conformance/firmware/targets/needs.h"
#include "conformance/firmware/targets/own_letters.h"
#include "emulator/capture/identify/identity_text.h"
#include "emulator/devices/boards/handshake.h"
#include "emulator/devices/core/make_core.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

constexpr Model kRgbFw2{Device::kReaderboardRgb, Protocol::kFw2};
constexpr Model kRgbDraft3{Device::kReaderboardRgb, Protocol::kDraft3};

Replies replies_of_core(Model model, std::string_view commands) {
  Bench bench(std::array{SignSpec{.model = model}}, {}, make_core);
  Handshake sign(bench, 0);
  const auto ask = [&sign](std::string_view bytes) {
    return sign.ask(bytes, std::chrono::milliseconds(20));
  };
  ask(commands);
  return {ask("?\4"), ask("Q\4")};
}

std::string respelt(Link link, std::string_view bytes) {
  Capture capture;
  capture.signs = {{.model = kRgbFw2}};
  // A byte a step, since a command may be sent in pieces.
  for (const std::uint8_t byte : as_bytes(bytes))
    capture.steps.push_back({{}, step::Send{link, {byte}}});
  const Identity sign{.models = {kRgbFw2}, .led_letters = "RyYrGPBW"};
  return std::string(as_text(bytes_sent(in_own_letters(capture, sign), link)));
}

TEST_CASE("Each model's replies fit it, and no other device", "[identity]") {
  for (const Model model : sign_models()) {
    for (const char* commands : {"", "S0\4", "F01$\4*2$\4", "=355?\4H8\4", "F/123401$\4"}) {
      INFO(name_of(model) << " after " << commands);
      const Replies replies = replies_of_core(model, commands);
      CHECK(are_from_a_sign(replies));
      CHECK(misfits(replies, model).empty());
      for (const Model nearest : nearest_models(replies, sign_models()))
        CHECK(nearest.device == model.device);
    }
  }
}

TEST_CASE("No single lost byte makes a sign another device or protocol", "[identity]") {
  for (const Model model : {kRgbFw2, kRgbDraft3, Model{Device::kBusylight, Protocol::kFw2}}) {
    const Replies whole = replies_of_core(model, "");
    for (std::string Replies::*reply : {&Replies::leds, &Replies::status}) {
      for (std::size_t at = 0; at < (whole.*reply).size(); ++at) {
        Replies spoilt = whole;
        (spoilt.*reply).erase(at, 1);
        INFO(spoilt.*reply);
        CHECK(are_from_a_sign(spoilt));
        CHECK(nearest_models(spoilt, sign_models()).front() == model);
      }
    }
  }
}

TEST_CASE("Between two protocols, the one with a reply that fits wholly wins", "[identity]") {
  const std::string leds = "L________$FS_$SS_$";
  const std::string plane = std::string(128, '0') + "$";
  const Replies replies{
      leds + "\n", "QC=.55?I$V3.0.0$R1.0.0$S$" + leds + "M" + plane + plane + plane + plane + "\n"};
  const Identity identity{nearest_models(replies, sign_models()), replies};
  CHECK(identity.models == std::vector{kRgbDraft3});
  const std::string text = findings_in(identity).at(0);
  for (const char* words :
       {"fit no protocol", R"("0"*128)", "the number of planes is 4, not 3", "readerboard-rgb/fw2"})
    CHECK(text.find(words) != std::string::npos);
}

TEST_CASE("Several wrong codes weigh less than replies of another kind", "[identity]") {
  const Replies replies{"L_______$FSX$SSX$\n", "QB=_5__$V2.0.0$R1.0.0$S1$\n"};
  CHECK(nearest_models(replies, sign_models()).front() ==
        Model{Device::kBusylight, Protocol::kDraft3});
}

TEST_CASE("Only the bytes that name an LED get the sign's own letters", "[identity]") {
  CHECK(respelt(Link::kUsb, "SGG\4sb\4LGRb$G\4*b\33b\4") == "SRG\4sP\4LRGP$G\4*P\33b\4");
  CHECK(respelt(Link::kUsb, "F/GRbbGb$\4Dbbb\4MRR\33\4") == "F/GRbbRP$\4DPbb\4MGR\33\4");
  CHECK(respelt(Link::kUsb, "T...SG\33\4ZSG\4SP\4") == "T...SG\33\4ZSG\4Sb\4");
  CHECK(respelt(Link::kBus, "SG\x92SG\xBF\2SGSG\x92S\x7FG") == "SG\x92SR\xBF\2SGSR\x92S\x7FR");
}

}  // namespace
}  // namespace signrig::conformance
