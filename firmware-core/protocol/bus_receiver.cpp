#include "firmware-core/protocol/bus_receiver.h"

namespace signrig {
namespace firmware {

Event BusReceiver::feed(uint8_t byte, const LinkSettings& links) {
  if (byte & kTopBit) {
    const Fault fault = parser_.abandon();
    return {read_header(byte, links).outcome, fault};
  }
  if (state_ == State::kSkipping) return {skipping_as_, Fault::kNone};

  if (escape_ == 0 && (byte == kSetTopBit || byte == kTakeLiterally)) {
    escape_ = byte;
    return {Outcome::kPending, Fault::kNone};
  }
  if (escape_ == kSetTopBit) byte |= kTopBit;
  escape_ = 0;
  return state_ == State::kCommand ? read_command(byte) : read_list(byte, links);
}

Event BusReceiver::read_header(uint8_t byte, const LinkSettings& links) {
  const auto header = static_cast<Header>(byte & 0xF0);
  const bool own = (byte & 0x0F) == links.address;
  const bool global = (byte & 0x0F) == links.global_address;
  escape_ = 0;
  for_everyone_ = global && header == dialect_.everyone;

  if (header == Header::kAllOff && (own || global)) {
    skip_as(Outcome::kSurplus);
    return parser_.accept(Operation::kAllOff);
  }
  if (for_everyone_ || (header == Header::kCommand && own)) {
    state_ = State::kCommand;
  } else if (header == Header::kList && global) {
    state_ = State::kListCount;
  } else {
    skip_as(Outcome::kForeign);
    return {Outcome::kForeign, Fault::kNone};
  }
  return {Outcome::kPending, Fault::kNone};
}

Event BusReceiver::read_list(uint8_t byte, const LinkSettings& links) {
  // The last address is all ones, so it is also the mask of the bits that count.
  const uint8_t number = byte & dialect_.last_address;
  if (state_ == State::kListCount) {
    addresses_left_ = number;
    listed_ = false;
    state_ = State::kListAddresses;
  } else {
    --addresses_left_;
    if (number == links.address) listed_ = true;
  }
  if (addresses_left_ > 0) return {Outcome::kPending, Fault::kNone};

  if (!listed_) {
    skip_as(Outcome::kForeign);
    return {Outcome::kForeign, Fault::kNone};
  }
  state_ = State::kCommand;
  return {Outcome::kPending, Fault::kNone};
}

Event BusReceiver::read_command(uint8_t byte) {
  const Event event = parser_.feed(byte);
  if (event.outcome == Outcome::kAccepted) skip_as(Outcome::kSurplus);
  if (event.fault != Fault::kNone) skip_as(Outcome::kDiscarded);
  return event;
}

void BusReceiver::skip_as(Outcome outcome) {
  state_ = State::kSkipping;
  skipping_as_ = outcome;
}

}  // namespace firmware
}  // namespace signrig
