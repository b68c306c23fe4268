#include "firmware-core/tests/test_sign.h"
#include "support/tests/catch.h"

namespace signrig::firmware {

TEST_CASE("Settings are stored in layout 1, which later releases must go on reading") {
  TestSign sign;
  sign.send("=27C>\x04");
  // The CRC is from Python's binascii.crc_hqx(record, 0xFFFF).
  const std::array<uint8_t, 16> record{1, 2, 14, 7, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x86, 0x98};
  CHECK(std::equal(record.begin(), record.end(), sign.board.eeprom.begin()));
}

TEST_CASE("Any one flipped bit of the settings record gives factory defaults") {
  for (int bit = 0; bit < 16 * 8; ++bit) {
    TestSign sign;
    sign.send("=27C>\x04");
    sign.board.eeprom[bit / 8] ^= static_cast<uint8_t>(1 << bit % 8);
    sign.restart();
    REQUIRE(sign.ask("Q\x04").substr(0, 8) == "QC=_55?$");
  }
}

TEST_CASE("A blank EEPROM gives factory defaults, and starting writes nothing") {
  TestSign sign;
  sign.board.eeprom.fill(GENERATE(uint8_t{0x00}, uint8_t{0xFF}));
  sign.restart();
  CHECK(sign.board.usb == 9600);
  CHECK(sign.board.bus == kClosed);
  CHECK(sign.board.writes == 0);
}

TEST_CASE("Storing the same settings again wears no cell") {
  TestSign sign;
  sign.send("=27C>\x04");
  const int writes = sign.board.writes;
  sign.send("=27C>\x04");
  CHECK(sign.board.writes == writes);
  CHECK(sign.board.usb == 19200);
  CHECK(sign.board.bus == 115200);
}

}  // namespace signrig::firmware
