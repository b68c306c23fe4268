#include "conformance/compare/traffic/traffic.h"

#include "conformance/compare/traffic/commands.h"
#include "conformance/replies/dialect.h"

namespace signrig::conformance {
namespace {

constexpr int kLongestRound = 32;
constexpr int kAllOff = 0x80;
constexpr int kOneSign = 0x90;
constexpr int kSignList = 0xB0;
constexpr int kSetTopBit = 0x7E;
constexpr int kTakeAsItIs = 0x7F;

void put_byte(Bytes& bytes, int byte) {
  bytes.push_back(static_cast<std::uint8_t>(byte));
}

// Mostly for the sign at `address`, and sometimes for another.
Bytes framed_for_bus(Dice& dice, ByteView command, int address, Protocol protocol) {
  const int global = dice.one_in(8) ? dice.edgy(0, kHighestGlobalAddress) : kHighestGlobalAddress;
  const int highest = dialect_of(protocol).highest_address;
  const int to = dice.one_in(8) ? dice.edgy(0, highest) : address;
  const int short_address = to > kHighestGlobalAddress || dice.one_in(4) ? global : to;
  Bytes bytes;
  if (dice.one_in(20)) {
    put_byte(bytes, kAllOff + short_address);
    return bytes;
  }
  if (dice.one_in(3)) {
    const int count = dice.between(0, 3);
    put_byte(bytes, kSignList + global);
    put_byte(bytes, count);
    for (int left = count; left > 0; --left)
      put_byte(bytes, dice.one_in(3) ? dice.edgy(0, 63) : to);
  } else {
    put_byte(bytes, kOneSign + short_address);
  }
  for (const std::uint8_t byte : command) {
    if (byte > kTakeAsItIs) put_byte(bytes, kSetTopBit);
    if (byte == kSetTopBit || byte == kTakeAsItIs) put_byte(bytes, kTakeAsItIs);
    put_byte(bytes, byte & kTakeAsItIs);
  }
  return bytes;
}

int awkward_byte(Dice& dice) {
  if (dice.one_in(2)) return dice.edgy(0, 0xFF);
  return dice.one_of({kEot, kEsc, '$', '\n', '/', ':', '@', 'G', 'g', 'p', '_', 0x7E, 0x7F, 0x80});
}

// The result is never empty.
void mutate(Dice& dice, Bytes& bytes, ByteView terminator) {
  const auto at = bytes.begin() + dice.index_below(bytes.size());
  switch (dice.between(0, 6)) {
    case 0: bytes.erase(at + 1, bytes.end()); break;
    case 1:
      bytes.erase(at + 1, bytes.end());
      append(bytes, terminator);
      break;
    case 2: *at = static_cast<std::uint8_t>(awkward_byte(dice)); break;
    case 3: *at = static_cast<std::uint8_t>(*at + dice.one_of({-1, 1})); break;
    case 4: bytes.insert(at, static_cast<std::uint8_t>(awkward_byte(dice))); break;
    case 5:
      bytes.back() = static_cast<std::uint8_t>(dice.one_of({'\n', '\r', '$', kEsc, 0}));
      break;
    default:
      if (bytes.size() > 1) bytes.erase(at);
  }
}

}  // namespace

Round generate_round(Dice& dice, const TrafficOptions& options) {
  const Dialect& dialect = dialect_of(options.model.protocol);
  Round round;
  if (options.has_bus && dice.one_in(2)) {
    // 47 would be spelled as draft3's code for no address.
    round.address = dialect.highest_address > kHighestGlobalAddress && dice.one_in(3)
                        ? dice.one_of({16, 31, 32, 63})
                        : dice.edgy(0, kHighestGlobalAddress - 1);
    round.asks_on_bus = dialect.has(kBusReplies) && dice.one_in(2);
  }
  const bool with_text = dice.one_in(2);
  // An error can hide what came before it, so some rounds have none.
  const bool with_mutations = options.with_mutations && !dice.one_in(4);
  for (int left = dice.between(1, kLongestRound); left > 0; --left) {
    Message message{.bytes = to_bytes(dialect.has(kChipCommands)
                                          ? marquee_command(dice, options.boards)
                                          : sign_command(dice, options.model, with_text))};
    ByteView terminator = as_bytes(dialect.terminator);
    if (round.address && !dice.one_in(3)) {
      message = {Link::kBus, framed_for_bus(dice, message.bytes, *round.address, dialect.protocol)};
      terminator = {};
    }
    append(message.bytes, terminator);
    if (with_mutations && dice.one_in(4)) mutate(dice, message.bytes, terminator);
    round.messages.push_back(std::move(message));
  }
  return round;
}

}  // namespace signrig::conformance
