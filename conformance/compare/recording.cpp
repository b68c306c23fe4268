#include "conformance/compare/recording.h"

#include <algorithm>

#include "conformance/compare/capture_writer.h"
#include "conformance/compare/fairness.h"
#include "conformance/runner/pass.h"

namespace signrig::conformance {

std::vector<Bytes> play_round(const Round& round, const Terms& terms, Target& target, Model model,
                              Pace pace) {
  // On a port, the capture tells the steward what it must be ready to put back.
  target.begin(read_capture(write_capture(round, terms), model));
  std::vector<Bytes> replies;
  for (std::size_t at = 0; at < round.messages.size(); ++at) {
    const Message& message = round.messages[at];
    const Connector line = connector_for(message.link, 0);
    target.wait_until(target.now() + pace.byte_time * static_cast<int>(message.bytes.size()));
    const Time crossed = target.send(line, message.bytes);
    const Duration pause = pause_after(round, at, terms);
    const Time until = pause > Duration::zero() ? crossed + pause - pace.haste : target.now();
    Bytes& reply = replies.emplace_back();
    do {
      append(reply, target.receive(line, until));
    } while (target.now() < until);
  }
  return replies;
}

std::optional<Observation> ask_everything(Target& target, Model model) {
  if (model.device == Device::kBriteBlox) return Observation{};
  const Capture asking{{.model = model, .signs = {{.model = model}}},
                       {{.action = step::Remember{"all"}, .observes = true}}};
  Memories memories;
  if (play_pass(asking, target, {}, memories).kind != PassOutcome::Kind::kPassed) return {};
  Observation& all = memories.at("all");
  std::erase_if(all.fields, [](const auto& entry) {
    const Field* field = find_field(entry.first);
    return field == nullptr || field->source == Source::kSight;
  });
  return std::move(all);
}

std::optional<Recording> record_round(const Round& round, const Terms& terms, Target& target,
                                      Model model) {
  Recording recording;
  try {
    recording.replies = play_round(round, terms, target, model);
    if (terms.has_sight) recording.end.seen = observe(target.insides()->look(0));
  } catch (const FirmwareFault&) {
    return std::nullopt;
  }
  const bool spoke_out_of_turn =
      model.device != Device::kBriteBlox &&
      !std::ranges::all_of(recording.replies, [](const Bytes& reply) { return reply.empty(); });
  auto reported = spoke_out_of_turn ? std::nullopt : ask_everything(target, model);
  if (!reported) {
    target.distrust();
    return std::nullopt;
  }
  recording.end.reported = std::move(*reported);
  return recording;
}

}  // namespace signrig::conformance
