#include "firmware-core/tests/test_sign.h"
#include "support/tests/catch.h"

namespace signrig::firmware {
namespace {

struct EventCase {
  std::string bytes;
  Outcome outcome;
  Fault fault;
};

void check_last_event(const EventCase& expected, Link link) {
  TestSign sign;
  sign.send("=255?\x04");
  const Event event = sign.send(expected.bytes, link);
  INFO(expected.bytes);
  CHECK(event.outcome == expected.outcome);
  CHECK(event.fault == expected.fault);
}

}  // namespace

TEST_CASE("Each byte on USB says what became of it") {
  const EventCase cases[] = {
      {"\x04", Outcome::kNothing, Fault::kNone},
      {"S", Outcome::kPending, Fault::kNone},
      {"SR", Outcome::kAccepted, Fault::kNone},
      {"SRS", Outcome::kSurplus, Fault::kNone},
      {"Z", Outcome::kNothing, Fault::kUnknownCommand},
      {"ZX", Outcome::kDiscarded, Fault::kNone},
      {"Z\x04X", Outcome::kAccepted, Fault::kNone},
      {"%", Outcome::kNothing, Fault::kUnsupportedCommand},
      {"A3", Outcome::kNothing, Fault::kBadValue},
      {"T...Hi$\x04", Outcome::kNothing, Fault::kCutShort},
      {"F" + std::string(65, 'R'), Outcome::kNothing, Fault::kTooLong},
      {"T..." + std::string(1025, 'a'), Outcome::kNothing, Fault::kTooLong},
  };
  for (const EventCase& each : cases) check_last_event(each, Link::kUsb);
}

TEST_CASE("Each byte on the bus says what became of it") {
  const EventCase cases[] = {
      {"X", Outcome::kForeign, Fault::kNone},
      {"\x93X", Outcome::kForeign, Fault::kNone},
      {"\x92X", Outcome::kAccepted, Fault::kNone},
      {"\x92XX", Outcome::kSurplus, Fault::kNone},
      {"\x92?", Outcome::kNothing, Fault::kUsbOnly},
      {"\x92S\x93", Outcome::kForeign, Fault::kCutShort},
      {"\x92S\x82", Outcome::kAccepted, Fault::kCutShort},
      {"\xBF\x02\x04\x02X", Outcome::kAccepted, Fault::kNone},
  };
  for (const EventCase& each : cases) check_last_event(each, Link::kBus);
}

TEST_CASE("After a fault the parser still says which field of which command it was") {
  TestSign sign;
  sign.send("I.0x");
  CHECK(sign.sign().parser(Link::kUsb).syntax().operation == Operation::kImage);
  CHECK(sign.sign().parser(Link::kUsb).reader().field() == Field::kTransition);
}

}  // namespace signrig::firmware
