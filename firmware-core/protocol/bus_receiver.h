// Framing on the RS-485 bus: a header with its top bit set says whom the one command after it is
// for.
#pragma once

#include <stdint.h>

#include "firmware-core/protocol/parser.h"
#include "firmware-core/settings/settings.h"

namespace signrig {
namespace firmware {

// Every byte after a header has seven bits, and these two make up for it.
constexpr uint8_t kSetTopBit = 0x7E;
constexpr uint8_t kTakeLiterally = 0x7F;
constexpr uint8_t kTopBit = 0x80;

class BusReceiver {
 public:
  explicit BusReceiver(const Dialect& dialect) : dialect_(dialect), parser_(dialect, Link::kBus) {}

  // The bus is enabled in `links`.
  Event feed(uint8_t byte, const LinkSettings& links);

  const Parser& parser() const { return parser_; }
  bool awaits_header() const { return state_ == State::kSkipping; }
  bool reads_list() const { return state_ == State::kListCount || state_ == State::kListAddresses; }
  // Whether the latest command was sent to the global address.
  bool was_for_everyone() const { return for_everyone_; }

 private:
  enum class State : uint8_t { kSkipping, kListCount, kListAddresses, kCommand };

  Event read_header(uint8_t byte, const LinkSettings& links);
  Event read_list(uint8_t byte, const LinkSettings& links);
  Event read_command(uint8_t byte);
  void skip_as(Outcome outcome);

  const Dialect& dialect_;
  Parser parser_;
  State state_ = State::kSkipping;
  Outcome skipping_as_ = Outcome::kForeign;
  uint8_t escape_ = 0;
  uint8_t addresses_left_ = 0;
  bool listed_ = false;
  bool for_everyone_ = false;
};

}  // namespace firmware
}  // namespace signrig
