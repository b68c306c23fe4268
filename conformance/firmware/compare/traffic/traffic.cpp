#include "conformance/firmware/compare/traffic/traffic.h"

#include "conformance/firmware/compare/traffic/commands.h"
#include "emulator/capture/dialect.h"

namespace signrig::conformance {
namespace {

constexpr int kLongestBurst = 32;

void put_byte(Bytes& bytes, int byte) {
  bytes.push_back(static_cast<std::uint8_t>(byte));
}

// Mostly for the sign at `address`, and sometimes for another.
Bytes framed_for_bus(Random& random, ByteView command, int address, Protocol protocol) {
  const int global =
      random.one_in(8) ? random.favouring_ends(0, kHighestGlobalAddress) : kHighestGlobalAddress;
  const int highest = dialect_of(protocol).highest_address;
  const int to = random.one_in(8) ? random.favouring_ends(0, highest) : address;
  const int short_address = to > kHighestGlobalAddress || random.one_in(4) ? global : to;
  Bytes bytes;
  if (random.one_in(20)) {
    put_byte(bytes, bus::kAllOff + short_address);
    return bytes;
  }
  if (random.one_in(3)) {
    const int count = random.between(0, 3);
    put_byte(bytes, bus::kSignList + global);
    put_byte(bytes, count);
    for (int left = count; left > 0; --left)
      put_byte(bytes, random.one_in(3) ? random.favouring_ends(0, 63) : to);
  } else {
    put_byte(bytes, bus::kOneSign + short_address);
  }
  append(bytes, escaped_for_bus(command));
  return bytes;
}

int awkward_byte(Random& random) {
  if (random.one_in(2)) return random.favouring_ends(0, 0xFF);
  return random.one_of(
      {kEot, kEsc, '$', '\n', '/', ':', '@', 'G', 'g', 'p', '_', 0x7E, 0x7F, 0x80});
}

// The result is never empty.
void mutate(Random& random, Bytes& bytes, ByteView terminator) {
  const auto at = bytes.begin() + random.index_below(bytes.size());
  switch (random.between(0, 6)) {
    case 0: bytes.erase(at + 1, bytes.end()); break;
    case 1:
      bytes.erase(at + 1, bytes.end());
      append(bytes, terminator);
      break;
    case 2: *at = static_cast<std::uint8_t>(awkward_byte(random)); break;
    case 3: *at = static_cast<std::uint8_t>(*at + random.one_of({-1, 1})); break;
    case 4: bytes.insert(at, static_cast<std::uint8_t>(awkward_byte(random))); break;
    case 5:
      bytes.back() = static_cast<std::uint8_t>(random.one_of({'\n', '\r', '$', kEsc, 0}));
      break;
    default:
      if (bytes.size() > 1) bytes.erase(at);
  }
}

}  // namespace

Bytes escaped_for_bus(ByteView command) {
  Bytes bytes;
  for (const std::uint8_t byte : command) {
    if (byte > bus::kTakeAsItIs) put_byte(bytes, bus::kSetTopBit);
    if (byte == bus::kSetTopBit || byte == bus::kTakeAsItIs) put_byte(bytes, bus::kTakeAsItIs);
    put_byte(bytes, byte & bus::kTakeAsItIs);
  }
  return bytes;
}

Burst generate_burst(Random& random, const TrafficOptions& options) {
  const Dialect& dialect = dialect_of(options.model.protocol);
  Burst burst;
  if (options.has_bus && random.one_in(2)) {
    // 47 would be spelled as draft3's code for no address.
    burst.address = dialect.highest_address > kHighestGlobalAddress && random.one_in(3)
                        ? random.one_of({16, 31, 32, 63})
                        : random.favouring_ends(0, kHighestGlobalAddress - 1);
    burst.asks_on_bus = dialect.has(kBusReplies) && random.one_in(2);
  }
  const bool with_text = random.one_in(2);
  // An error can hide what came before it, so some bursts have none.
  const bool with_mutations = options.with_mutations && !random.one_in(4);
  for (int left = random.between(1, kLongestBurst); left > 0; --left) {
    Message message{.bytes = to_bytes(dialect.has(kChipCommands)
                                          ? marquee_command(random, options.boards)
                                          : sign_command(random, options.model, with_text))};
    ByteView terminator = as_bytes(dialect.terminator);
    if (burst.address && !random.one_in(3)) {
      message = {Link::kBus,
                 framed_for_bus(random, message.bytes, *burst.address, dialect.protocol)};
      terminator = {};
    }
    append(message.bytes, terminator);
    if (with_mutations && random.one_in(4)) mutate(random, message.bytes, terminator);
    burst.messages.push_back(std::move(message));
  }
  return burst;
}

}  // namespace signrig::conformance
