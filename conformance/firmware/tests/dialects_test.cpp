#include "conformance/firmware/replies/bus_frame.h"
#include "conformance/firmware/replies/decode.h"
#include "conformance/reports/difference_text.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

constexpr Model kDraft1Mono{Device::kReaderboardMono, Protocol::kDraft1};
constexpr Model kFw2Rgb{Device::kReaderboardRgb, Protocol::kFw2};

Observation read_reply(Model model, std::string_view reply) {
  const Decoded result =
      decode_reply(as_bytes(reply), query_answered(as_bytes(reply)).value(), model);
  if (result.fault) FAIL(describe_malformation(*result.fault));
  return result.observation;
}

std::string fault_in(Model model, std::string_view reply) {
  const auto fault =
      decode_reply(as_bytes(reply), query_answered(as_bytes(reply)).value(), model).fault;
  return fault ? describe_malformation(*fault) : "";
}

std::string hex_plane(const std::string& start = "") {
  return start + std::string(128 - start.size(), '0');
}

std::string observed_fw2_status() {
  std::string reply = "Q0C=.55?IS$V3.2.2$R2.3.7$S$L0________$FS_$SS_$Dffffffffffffffffff$M";
  for (int plane = 0; plane < 4; ++plane) reply += hex_plane() + "$";
  return reply + "\n";
}

}  // namespace

TEST_CASE("The replies observed from firmware 2.3.7 are decoded") {
  const auto status = read_reply(kFw2Rgb, observed_fw2_status()).fields;
  CHECK(status.at("address") == "off");
  CHECK(status.at("eeprom") == "I");
  CHECK(status.at("speaker") == "S");
  CHECK(status.at("version.firmware") == "2.3.7");
  CHECK(status.at("serial").empty());
  CHECK(status.at("leds") == "none");
  CHECK(status.at("dimmer.7") == "255");
  CHECK(status.at("matrix.lit") == "0");

  CHECK(read_reply(kFw2Rgb, "L0____R___$FS_$SS_$\n").fields.at("leds") == "4");
  const auto flashing = read_reply(kFw2Rgb, "L0____R___$FR0@RG_$SS_$\n").fields;
  CHECK(flashing.at("flasher.sequence") == "4 0 _");
  CHECK(flashing.at("flasher.timing") == "none");
  const auto error = read_reply(kFw2Rgb, "L0___r___W$FS_$SR0@rR$\n").fields;
  CHECK(error.at("leds") == "3 7");
  CHECK(error.at("strober.sequence") == "3 4");
}

TEST_CASE("Every cut of a long status is malformed") {
  const std::string reply = observed_fw2_status();
  for (std::size_t length = 1; length < reply.size(); ++length) {
    REQUIRE_FALSE(fault_in(kFw2Rgb, reply.substr(0, length)).empty());
  }
}

TEST_CASE("A mono sign's second plane is the flash plane") {
  const Observation sign =
      read_reply({Device::kReaderboardMono, Protocol::kFw2},
                 "Q0M=.55?__$V1$R1$S$L0________$F/12:@R0@G$SS_$D80ffffffffffffffff$M" +
                     hex_plane("0101") + "$" + hex_plane("000101") + "$\n");
  CHECK(sign.matrix[0].substr(0, 4) == "Rrk.");
  CHECK(sign.fields.at("matrix.lit") == "2");
  CHECK(sign.fields.at("matrix.flashing") == "2");
  CHECK(sign.fields.at("flasher.timing") == "1 2 10 16");
  CHECK(sign.fields.at("dimmer.matrix") == "128");
}

TEST_CASE("A busylight reports seven dimmers and no matrix") {
  const Observation sign = read_reply({Device::kBusylight, Protocol::kFw2},
                                      "Q0B=.55?IT$V1$R1$S$L0_______$FS_$SS_$D______01__02__03$\n");
  CHECK(sign.fields.at("dimmer.matrix") == "none");
  CHECK(sign.fields.at("dimmer.4") == "2");
  CHECK_FALSE(sign.fields.contains("dimmer.7"));
  CHECK(sign.matrix.empty());
}

TEST_CASE("Draft 1's digits give the same fields as letters") {
  const auto fields = read_reply(kDraft1Mono, "L00010000F10@37S0X\n").fields;
  CHECK(fields.at("leds") == "3");
  CHECK(fields.at("leds.codes") == "00010000");
  CHECK(fields.at("flasher.running") == "yes");
  CHECK(fields.at("flasher.sequence") == "3 7");
  CHECK(fields.at("strober.position") == "none");
  CHECK_THAT(fault_in(kDraft1Mono, "L00020000F0XS0X\n"), mentions("0 or 1 for L3"));
  CHECK_THAT(fault_in(kDraft1Mono, "L00000000F10@8S0X\n"), mentions("an LED code"));
}

TEST_CASE("In draft 1, position 40 is not taken for the lack of a sequence") {
  const std::string sequence = "X@" + std::string(41, '2');
  const auto fields =
      read_reply(kDraft1Mono, "L00000000F0" + sequence + "S1" + sequence + "\n").fields;
  CHECK(fields.at("flasher.position") == "40");
  CHECK(fields.at("flasher.running") == "no");
  CHECK(fields.at("strober.position") == "40");
}

TEST_CASE("On the first Busylight a sequence runs if there is one, whatever the digit says") {
  const auto fields =
      read_reply({Device::kBusylight, Protocol::kBusylight1}, "L0000000F00@12S1X\n").fields;
  CHECK(fields.at("flasher.running") == "yes");
  CHECK(fields.at("strober.running") == "no");
}

TEST_CASE("Bus headers are short up to address 15, and a query avoids the global address") {
  CHECK(query_header({.address = 2}) == Bytes{0x92});
  CHECK(query_header({.address = 15}) == Bytes{0xBF, 1, 15});
  CHECK(query_header({.address = 37, .global_address = 3}) == Bytes{0xB3, 1, 37});
  CHECK(reply_header({.address = 15}) == Bytes{0xDF});
  CHECK(reply_header({.address = 16, .global_address = 3}) == Bytes{0xF3, 1, 16});
}

TEST_CASE("A bus reply loses its header and its escapes") {
  const BusReply reply = unframe_reply(Bytes{0xFF, 1, 37, 'L', 0x7F, 0x7E, 0x7E, 0x01, '\n'});
  CHECK(reply.header == Bytes{0xFF, 1, 37});
  CHECK(reply.body == Bytes{'L', 0x7E, 0x81, '\n'});
}

}  // namespace signrig::conformance
