#include "support/text.h"

#include <array>

#include "support/printable.h"
#include "support/tests/catch.h"
#include "support/text_encoding.h"

namespace signrig {

using namespace std::string_view_literals;

TEST_CASE("Text reads the same however it was saved") {
  const auto saved = GENERATE("a\xC3\xA9z\nb\n"sv,
                              "\xEF\xBB\xBF"
                              "a\xC3\xA9z\r\nb\r\n"sv,
                              "a\xC3\xA9z\rb\r"sv, "a\xC3\xA9z\r\r\nb\r\r\n\x1A"sv,
                              "\xFF\xFE"
                              "a\0\xE9\0z\0\r\0\n\0b\0\n\0"sv,
                              "\xFE\xFF\0a\0\xE9\0z\0\n\0b\0\n"sv, "a\0\xE9\0z\0\n\0b\0\n\0"sv);
  CHECK(decode_text(saved) == "a\xC3\xA9z\nb\n");
}

TEST_CASE("UTF-16 surrogate pairs become one character, and a lone half a replacement") {
  CHECK(decode_text("\xFF\xFE\x3D\xD8\x00\xDE"sv) == "\xF0\x9F\x98\x80");
  CHECK(decode_text("\xFF\xFE\x3D\xD8"sv) == "\xEF\xBF\xBD");
}

TEST_CASE("Printable text can't steer a terminal") {
  CHECK(printable("a\x1B[2J\n\xC2\x9B\xFF\xC3\xA9") == "a\\x1b[2J\\x0a\\xc2\\x9b\\xff\xC3\xA9");
  CHECK(printable("\xC0\x80") == "\\xc0\\x80");
  CHECK(printable_lines("a\nb\r") == "a\nb\\x0d");
}

TEST_CASE("A mistyped name gets the nearest known one") {
  constexpr std::array kKnown{"send"sv, "expect"sv};
  CHECK_THAT(unknown_name("step", "exepct", kKnown), mentions("did you mean 'expect'?"));
  CHECK(unknown_name("step", "zzzzzzzz", kKnown) ==
        "unknown step 'zzzzzzzz' (known: send and expect)");
}

TEST_CASE("A number is the whole text or nothing") {
  CHECK(parse_number("42") == 42U);
  CHECK(parse_number("fF", 16) == 255U);
  CHECK_FALSE(parse_number(GENERATE("", "-1", "4x", " 4", "99999999999999999999")));
}

}  // namespace signrig
