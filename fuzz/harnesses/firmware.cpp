// Input: a model, options, and traffic for it. In the traffic FE and the byte after it are a step.
#include "conformance/firmware/replies/decode.h"
#include "emulator/bench/sign_spec.h"
#include "emulator/devices/core/make_core.h"
#include "firmware-core/readerboard/state.h"
#include "fuzz/harnesses/harnesses.h"
#include "fuzz/harnesses/tools.h"
#include "support/byte_notation.h"

namespace signrig::fuzz {
namespace {

constexpr std::uint8_t kStepFollows = 0xFE;
// Any other step waits for its square in milliseconds.
enum Step : std::uint8_t { kLiteral, kOtherLink, kPowerCycle };

SignSpec take_sign(ByteView& input) {
  SignSpec spec{.model = take_one_of(all_models(), input)};
  const std::uint8_t options = take_byte(input);
  if ((options & 1) != 0 && has_bus(spec.model)) spec.address = 2;
  if ((options & 2) != 0) spec.clock_start = 0xFFFFFF00;
  if (spec.model.device == Device::kBriteBlox) {
    spec.sag = (options & 4) != 0;
    spec.boards = 1 + options / 64;
  }
  return spec;
}

// The judge's decoder shares no code with the firmware.
void check_replies(Unit& unit, Model model, KeptReplies& replies) {
  const signrig::Dialect& dialect = dialect_of(model.protocol);
  for (const Source query : {Source::kLedQuery, Source::kSignQuery}) {
    if (!answers(dialect, query)) continue;
    feed(unit, Link::kUsb, dialect.terminator);
    replies.bytes.clear();
    feed(unit, Link::kUsb, conformance::query_letter(query) + std::string(dialect.terminator));
    require(
        !conformance::decode_reply(replies.bytes, query, model).fault,
        "a query is answered properly after any traffic, not with " + format_bytes(replies.bytes));
  }
}

}  // namespace

void fuzz_firmware(ByteView input) {
  const SignSpec spec = take_sign(input);
  const auto unit = make_core(spec);
  KeptReplies replies;
  Time now{};
  Link link = Link::kUsb;
  unit->power_on(now, replies);

  while (!input.empty()) {
    const std::uint8_t byte = take_byte(input);
    const std::uint8_t step = byte == kStepFollows ? take_byte(input) : std::uint8_t{kLiteral};
    if (step == kLiteral) {
      feed(*unit, link, as_text({&byte, 1}));
    } else if (step == kOtherLink) {
      link = link == Link::kUsb ? Link::kBus : Link::kUsb;
    } else if (step == kPowerCycle) {
      unit->power_off();
      unit->power_on(now, replies);
    } else {
      now += std::chrono::milliseconds(step * step);
      unit->advance_to(now);
      unit->appearance();
    }
    require(unit->next_event().value_or(Time::max()) > now, "the next event is in the future");
    if (const firmware::State* state = unit->state()) {
      require(state->pen.x >= 0 && state->pen.x <= firmware::kColumns, "the cursor is on the sign");
    }
  }
  check_replies(*unit, spec.model, replies);
}

}  // namespace signrig::fuzz
