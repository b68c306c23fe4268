#include "conformance/firmware/replies/judge.h"

#include "conformance/firmware/replies/decode.h"
#include "conformance/reports/difference_text.h"
#include "emulator/capture/tests/capture_text.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

Decoded decoded(std::string_view reply) {
  return decode_reply(as_bytes(reply), query_answered(as_bytes(reply)).value(), {});
}

std::string fault_of(std::string_view reply) {
  return describe_malformation(decoded(reply).fault.value());
}

std::string sign_reply(std::string red, std::string green = "", std::string blue = "") {
  for (std::string* plane : {&red, &green, &blue}) plane->resize(128, '0');
  return "QC=e5C?$V1.0.0$R2.1.0-rc.1$SA7$M" + red + "$" + green + "$" + blue + "\n";
}

bool accepts(const std::string& check, std::string_view value) {
  return std::get<step::Check>(capture_from("check " + check).steps[0].action).value.matches(value);
}

}  // namespace

TEST_CASE("An LED status is decoded into fields") {
  const auto fields = decoded("LW__3___G$FR2@R_G$SS_$\n").observation.fields;
  CHECK(fields.at("leds") == "0 3 7");
  CHECK(fields.at("leds.codes") == "W__3___G");
  CHECK(fields.at("flasher.running") == "yes");
  CHECK(fields.at("flasher.position") == "2");
  CHECK(fields.at("flasher.sequence") == "3 _ 7");
  CHECK(fields.at("strober.position") == "none");
}

TEST_CASE("Position 47 is not taken for the lack of a sequence") {
  const std::string reply = "L________$FR_@" + std::string(48, '_') + "$SS_$\n";
  CHECK(decoded(reply).observation.fields.at("flasher.position") == "47");
}

TEST_CASE("A sign status is decoded into settings and a picture") {
  const Observation sign = decoded(sign_reply("0001", "0081", "000002")).observation;
  CHECK(sign.fields.at("address") == "53");
  CHECK(sign.fields.at("usb.speed") == "9600");
  CHECK(sign.fields.at("bus.speed") == "115200");
  CHECK(sign.fields.at("version.firmware") == "2.1.0-rc.1");
  CHECK(sign.fields.at("matrix.colours") == "G Y B");
  CHECK(sign.fields.at("matrix.last") == "2");
  CHECK(sign.matrix[0].substr(0, 4) == ".Y..");
  CHECK(sign.matrix[1].substr(0, 4) == "..B.");
  CHECK(sign.matrix[7].substr(0, 4) == ".G..");
}

TEST_CASE("A malformed reply is refused at the byte that is wrong") {
  CHECK_THAT(fault_of("L_______$FS_$SS_$\n"), mentions("offset 8, expected _, G or 7 for L7"));
  CHECK_THAT(fault_of("L________$FX_$SS_$\n"), mentions("R or S for the flasher"));
  CHECK_THAT(fault_of("L________$FR2@RG$SS_$\n"), mentions("within the flasher's 2 steps"));
  CHECK_THAT(fault_of(sign_reply("00", "000g")), mentions("column 1 of plane 2"));
}

TEST_CASE("Every cut of a reply is malformed") {
  for (const std::string& reply : {sign_reply("ff"), std::string("L___R____$FR0@RG$SS_$\n")}) {
    for (std::size_t length = 1; length < reply.size(); ++length) {
      REQUIRE(decoded(reply.substr(0, length)).fault);
    }
  }
}

TEST_CASE("Hex digits are equal in either case") {
  CHECK(judge_same(decoded(sign_reply("AB")).observation, decoded(sign_reply("ab")).observation)
            .empty());
}

TEST_CASE("A wrong LED is named once") {
  const Mismatch mismatch = judge_same(decoded("L___R____$FS_$SS_$\n").observation,
                                       decoded("L____r___$FS_$SS_$\n").observation);
  REQUIRE(mismatch.fields.size() == 1);
  CHECK_THAT(text_of(mismatch.fields[0]).words, mentions("L3 should be lit, L4 should be dark"));
}

TEST_CASE("Only the pixels that don't fit are marked") {
  const Mismatch mismatch =
      judge_picture({"R*?.*R"}, {"RGBR.G"}, Device::kReaderboardRgb, PictureSource::kShown);
  REQUIRE(mismatch.picture);
  CHECK(mismatch.picture->marks == Picture{"...XXX"});
}

TEST_CASE("On a one-colour sign any letter means lit, and the legacy sign has no last row") {
  CHECK(judge_picture({"G", "B"}, {"R", "R"}, Device::kReaderboardMono, PictureSource::kShown)
            .empty());
  CHECK(judge_picture({"G", "B"}, {"R", "."}, Device::kReaderboardLegacy, PictureSource::kShown)
            .empty());
  CHECK_FALSE(
      judge_picture({"G", "B"}, {"R", "R"}, Device::kReaderboardLegacy, PictureSource::kShown)
          .empty());
}

TEST_CASE("Values may be ranges, alternatives and forms") {
  CHECK(accepts("matrix.lit 1..40", "40"));
  CHECK_FALSE(accepts("matrix.lit 1..40", "41"));
  CHECK(accepts("leds 3 7 or none", "none"));
  CHECK_FALSE(accepts("leds 3 7 or none", "3"));
  CHECK(accepts("version.firmware is semver", "1.20.0-rc.1+07"));
  for (const char* version : {"1.2", "01.2.3", "1.2.3-", "1.2.3-01", "v1.2.3"}) {
    CHECK_FALSE(accepts("version.firmware is semver", version));
  }
  CHECK_FALSE(accepts("serial is alphanumeric", "A-1"));
}

}  // namespace signrig::conformance
