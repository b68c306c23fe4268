#include "support/byte_notation.h"

#include <numeric>

#include "support/tests/catch.h"

namespace signrig {
namespace {

Bytes notated(std::string_view line) {
  return parse_bytes(split_words(line, {"f", 3}), {{"TWO", {1, 2}}});
}

}  // namespace

TEST_CASE("Strings, hex pairs, names and repeats mix") {
  CHECK(notated("\"a #\\x7e\\\"\"\t1b Ff EOT TWO*2 \"b\"*2 # 00") ==
        Bytes{'a', ' ', '#', '~', '"', 0x1B, 0xFF, 4, 1, 2, 1, 2, 'b', 'b'});
}

TEST_CASE("Bad bytes are refused with their column and cause") {
  CHECK_THROWS_WITH(notated("04 \"abc"), "f:3:4: the string has no closing quote");
  CHECK_THROWS_WITH(notated("\"a\\xZ\""), "f:3:3: \\x needs two hex digits");
  CHECK_THROWS_WITH(notated("\"\\q\""), mentions("f:3:2: unknown escape"));
  CHECK_THROWS_WITH(notated("04 123"), mentions("f:3:4: '123' is not bytes"));
  CHECK_THROWS_WITH(notated("\"\xC3\xA9\""), mentions("f:3:2: a string holds only ASCII"));
  CHECK_THROWS_WITH(notated("00*9999999"), mentions("at most 1048576 bytes"));
}

TEST_CASE("Formatted bytes read back as they were") {
  Bytes all(256);
  std::iota(all.begin(), all.end(), 0);
  CHECK(notated(format_bytes(all)) == all);
  CHECK(format_bytes(to_bytes("\x92SR\x04")) == "92 \"SR\" EOT");
}

}  // namespace signrig
