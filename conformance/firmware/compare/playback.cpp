#include "conformance/firmware/compare/playback.h"

#include <algorithm>
#include <chrono>

#include "conformance/firmware/compare/round_capture.h"
#include "conformance/firmware/compare/sendable.h"
#include "conformance/firmware/replies/bus_frame.h"
#include "conformance/firmware/replies/decode.h"
#include "conformance/firmware/runner/checker.h"

namespace signrig::conformance {
namespace {

// A sign that takes longer than this to begin its answer was busy.
constexpr std::chrono::milliseconds kPromptAnswer{300};
constexpr std::size_t kEndlessAnswer = 2048;

struct Answer {
  Observation observation;
  Duration busy;  // In whole seconds, so that two signs mostly need the same pause.
};

// On the bus if there is an address. Nothing if the reply is missing or malformed.
std::optional<Answer> ask(Target& target, Model model, Source query, std::optional<int> address,
                          Time patience) {
  const Settings sign{.address = address};
  const Connector line = address ? Connector::bus() : Connector::usb(0);
  Bytes command = address ? query_header(sign) : Bytes{};
  command.push_back(query_letter(query));
  if (!address) append(command, as_bytes(dialect_of(model.protocol).terminator));
  const Time asked = target.send(line, command);
  Bytes reply = target.receive(line, asked + patience);
  const Time delay = target.now() - asked - target.timing().latency;
  if (reply.empty()) return std::nullopt;
  while (std::ranges::count(reply, '\n') == 0) {
    const Bytes more = target.receive(line, target.now() + target.timing().patience);
    if (more.empty() || reply.size() > kEndlessAnswer) return std::nullopt;
    append(reply, more);
  }
  const BusReply parts = address ? unframe_reply(reply) : BusReply{{}, reply};
  Decoded decoded = decode_reply(parts.body, query, model);
  if (decoded.fault || (address && parts.header != reply_header(sign))) return std::nullopt;
  return Answer{std::move(decoded.observation),
                delay > kPromptAnswer
                    ? std::chrono::ceil<std::chrono::seconds>(delay + kPromptAnswer)
                    : std::chrono::seconds::zero()};
}

std::optional<Answer> ask_all(Target& target, Model model, std::optional<int> address,
                              Time patience) {
  Answer all{};
  for (const Source query : {Source::kLedQuery, Source::kSignQuery}) {
    if (!answers(dialect_of(model.protocol), query)) continue;
    auto answer = ask(target, model, query, address, patience);
    if (!answer) return std::nullopt;
    all.observation.fields.merge(answer->observation.fields);
    all.observation.matrix = std::move(answer->observation.matrix);
    if (query == Source::kLedQuery) all.busy = answer->busy;
  }
  return all;
}

void begin_round(const Round& round, const Scope& scope, Target& target, Model model) {
  // On a port, the capture says which settings may have to be put back.
  target.begin(capture_from_text(write_capture(round, scope), model));
}

Bytes receive_until(Target& target, Connector line, Time until) {
  Bytes bytes;
  do {
    append(bytes, target.receive(line, until));
  } while (target.now() < until);
  return bytes;
}

bool stays_silent(Target& target, const Round& round) {
  const Time until = target.now() + target.timing().latency + target.timing().tolerance / 2;
  return target.receive(Connector::usb(0), until).empty() &&
         (!round.address || target.receive(Connector::bus(), until).empty());
}

std::optional<Response> play_and_ask(Round& round, const Scope& scope, const Side& side) {
  Target& target = *side.target;
  const Timing timing = target.timing();
  begin_round(round, scope, target, side.model);
  Response response;
  for (std::size_t at = 0; at < round.messages.size(); ++at) {
    Message& message = round.messages[at];
    const Connector line = connector_for(message.link, 0);
    const Time crossed = target.send(line, message.bytes);
    if (message.busy) {
      const auto answer = ask(target, side.model, Source::kLedQuery, {}, timing.longest_busy);
      if (!answer) return std::nullopt;
      message.busy = std::max(*message.busy, answer->busy);
    }
    const Duration pause = pause_after(round, at, scope);
    response.replies.push_back(
        receive_until(target, line, pause > Duration::zero() ? crossed + pause : target.now()));
    if (!scope.is_marquee() && !response.replies.back().empty()) return std::nullopt;
  }
  if (scope.has_sight) response.end.seen = observe(target.simulator()->look(0));
  if (scope.is_marquee()) return response;

  // A sign may also be slow over a command that we didn't expect it of.
  Message* last = round.messages.empty() ? nullptr : &round.messages.back();
  const bool may_wait = last != nullptr && last->link == Link::kUsb && !last->busy &&
                        !round.asks_on_bus && ends_commands(scope);
  auto all = ask_all(target, side.model, round.asks_on_bus ? round.address : std::nullopt,
                     may_wait ? timing.longest_busy : timing.patience);
  if (!all || !stays_silent(target, round)) return std::nullopt;
  if (may_wait && all->busy > Duration::zero()) last->busy = all->busy;
  response.end.reported = std::move(all->observation);
  return response;
}

}  // namespace

std::vector<Bytes> play_round(const Round& round, const Scope& scope, Target& target, Model model,
                              Pace pace) {
  begin_round(round, scope, target, model);
  std::vector<Bytes> replies;
  for (std::size_t at = 0; at < round.messages.size(); ++at) {
    const Message& message = round.messages[at];
    const Connector line = connector_for(message.link, 0);
    target.wait_until(target.now() + pace.byte_time * static_cast<int>(message.bytes.size()));
    const Time crossed = target.send(line, message.bytes);
    const Duration pause = pause_after(round, at, scope);
    replies.push_back(receive_until(
        target, line, pause > Duration::zero() ? crossed + pause - pace.haste : target.now()));
  }
  return replies;
}

std::optional<Observation> ask_everything(Target& target, Model model) {
  auto all = ask_all(target, model, {}, target.timing().patience);
  if (!all) return std::nullopt;
  return std::move(all->observation);
}

std::optional<Response> respond_to(Round& round, const Scope& scope, const Side& side) {
  std::optional<Response> response;
  try {
    response = play_and_ask(round, scope, side);
  } catch (const FirmwareFault&) {
    return std::nullopt;
  }
  if (!response) side.target->distrust();
  return response;
}

}  // namespace signrig::conformance
