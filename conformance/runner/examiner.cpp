#include "conformance/runner/examiner.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "conformance/judge/judge.h"
#include "conformance/replies/decode.h"

namespace signrig::conformance {

void Examiner::start_step(std::size_t index, std::size_t sign) {
  step_ = index;
  sign_ = sign;
  evidence_ = {};
}

Examiner::Sample Examiner::read_status(Connector from, Source query) {
  const std::string wanted = fmt::format("a reply to {}", as_text(query_command(query)).front());
  const Reply reply = conversation_.read(from, wanted);
  Decoded decoded = decode_reply(reply.bytes, query, model());
  if (!decoded.fault.empty()) {
    throw bad_reply("the reply is malformed: " + decoded.fault, wanted, reply.bytes);
  }
  return {std::move(decoded.observation), reply.asked_by, step_};
}

Examiner::Sample Examiner::fetch(Source source) {
  if (source == Source::kSight) {
    return {observe(target_.insides()->look(sign_)), target_.now(), step_};
  }
  const Connector usb = Connector::usb(sign_);
  conversation_.require_silence(usb, target_.now());
  conversation_.send(usb, query_command(source));
  return read_status(usb, source);
}

const Observation& Examiner::rest_on(const Sample& sample) {
  evidence_.taken_by = std::max(evidence_.taken_by, sample.taken_by);
  evidence_.first_step = std::max(evidence_.first_step, sample.step);
  for (const auto& [name, value] : sample.observation.fields) {
    if (name.ends_with(".running") && value == "yes") evidence_.sequence_runs = true;
  }
  return sample.observation;
}

const Observation& Examiner::learn(Source source) {
  const std::pair key{sign_, source};
  if (!samples_.contains(key)) samples_.emplace(key, fetch(source));
  return rest_on(samples_.at(key));
}

void Examiner::add_to(Observation& all, Source source) {
  const Observation& part = learn(source);
  all.fields.insert(part.fields.begin(), part.fields.end());
  if (source == Source::kSignQuery) all.matrix = part.matrix;
}

Mismatch Examiner::examine(const step::Expect& expect) {
  const Connector from = connector_for(expect.link, sign_);
  if (const auto query = query_answered(expect.bytes)) {
    const Decoded expected = decode_reply(expect.bytes, *query, model());
    if (expected.fault.empty()) {
      return judge_same(expected.observation, rest_on(read_status(from, *query)));
    }
  }
  const std::string wanted = excerpt(expect.bytes);
  const Bytes actual = conversation_.read(from, wanted, expect.bytes.size()).bytes;
  const auto offset = std::ranges::mismatch(actual, expect.bytes).in1 - actual.begin();
  if (actual != expect.bytes) {
    throw bad_reply(fmt::format("the reply differs from offset {}", offset), wanted, actual);
  }
  return {};
}

Mismatch Examiner::examine(const step::Check& check) {
  return judge_field(*check.field, check.value, learn(check.field->source));
}

Mismatch Examiner::examine(const step::CheckPicture& check) {
  using Means = step::CheckPicture::Means;
  Mismatch mismatch;
  if (check.means != Means::kShown) {
    const Picture& reported = learn(Source::kSignQuery).matrix;
    mismatch = judge_picture(check.picture, reported, model().device, "reported");
  }
  if (mismatch.empty() && check.means != Means::kReported && target_.insides() != nullptr) {
    mismatch = judge_picture(check.picture, learn(Source::kSight).matrix, model().device, "shown");
  }
  return mismatch;
}

Mismatch Examiner::examine(const step::Remember& remember) {
  Observation all;
  if (target_.insides() != nullptr) add_to(all, Source::kSight);
  add_to(all, Source::kLedQuery);
  add_to(all, Source::kSignQuery);
  memories_[remember.name] = std::move(all);
  return {};
}

Mismatch Examiner::examine(const step::Recall& recall) {
  std::set<Source> sources;
  if (recall.fields.empty()) sources = {Source::kLedQuery, Source::kSignQuery};
  for (const std::string& name : recall.fields) {
    sources.insert(name == kMatrixField ? Source::kSignQuery : find_field(name)->source);
  }
  Observation all;
  for (const Source source : sources) add_to(all, source);
  return (recall.same ? judge_same : judge_differs)(memories_.at(recall.name), all, recall.fields);
}

}  // namespace signrig::conformance
