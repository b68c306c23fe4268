#include "conformance/firmware/compare/rounds/round.h"

#include <algorithm>
#include <set>
#include <utility>

#include "conformance/firmware/replies/decode.h"
#include "emulator/capture/timeline.h"

namespace signrig::conformance {
namespace {

using namespace std::chrono_literals;

// For a sign to carry out a command, and for its matrix to be scanned a few times.
constexpr Duration kTimeToShow = 120ms;
constexpr Duration kShortestRest = 50ms;
constexpr Duration kClosingTime = 300ms;
// A `within` allows far more time than any sign takes. A query waits for a busy sign anyway, and
// the sweeps watch all that is slow to its end.
constexpr Duration kLongestWatch = 1500ms;

// A check that any reply passes.
step::Check query_check(Source query) {
  const bool is_short = query == Source::kLedQuery;
  const Field* field = find_field(is_short ? "flasher.running" : "address");
  return {field, {*field, split_words(is_short ? "yes or no" : "off or 0..63", {})}};
}

// Turns a capture's steps into a round's. Its times count from the last command.
class CaptureFollower {
 public:
  explicit CaptureFollower(const Capture& capture)
      : capture_(capture), writer_(header_of(capture)) {}

  Round follow() {
    for (const Step& next : capture_.steps) {
      asking_ = next.asking;
      if (!next.observes && !is_any_of<step::Use>(next.action)) {
        wait_until(elapsed_);
        asked_.clear();
      }
      std::visit([this](const auto& action) { take(action); }, next.action);
    }
    wait_until(elapsed_);
    return writer_.close().finish();
  }

 private:
  // Two releases can be compared whatever their fonts and their hardware are.
  static CaptureHeader header_of(CaptureHeader header) {
    header.rules.clear();
    header.abilities.clear();
    header.needs_ours = false;
    return header;
  }

  const Dialect& dialect() const { return dialect_of(capture_.signs[sign_].model.protocol); }

  void wait_until(Duration since_command) {
    if (since_command > waited_)
      writer_.wait(since_command - std::exchange(waited_, since_command));
  }

  void observe(Source source) {
    // The film sees all, if the sign is given the time.
    if (source == Source::kSight) return wait_until(elapsed_ == 0ms ? kTimeToShow : 0ms);
    if (asking_.is_long) source = Source::kSignQuery;
    if (asked_.emplace(sign_, source).second) writer_.ask(source, asking_.link);
  }

  void observe_all() {
    for (const Source source : {Source::kSight, Source::kLedQuery, Source::kSignQuery})
      observe(source);
  }

  void take(const step::Send& send) {
    writer_.send(send.link, send.bytes);
    if (send.is_command) elapsed_ = waited_ = {};
  }
  void take(const step::Power& power) {
    writer_.add(power);
    elapsed_ = waited_ = {};
  }
  void take(const step::Use& use) {
    writer_.add(use);
    sign_ = use.sign;
  }
  void take(const step::Wait& wait) { wait_until(elapsed_ += wait.length); }
  void take(const step::Silence& silence) { wait_until(elapsed_ += silence.length); }
  void take(const step::Within& within) {
    wait_until(elapsed_ += std::min(within.length, kLongestWatch));
  }
  void take(const step::During& during) {
    wait_until((during.from + during.to) / 2);
    elapsed_ = during.to - 1ms;
  }
  void take(const step::Check& check) { observe(check.field->source); }
  void take(const step::CheckPicture& check) {
    using enum step::CheckPicture::Means;
    if (check.means != kReported) observe(Source::kSight);
    if (check.means != kShown) observe(matrix_source(dialect()));
  }
  void take(const step::Remember& /*remember*/) { observe_all(); }
  void take(const step::Recall& /*recall*/) { observe_all(); }
  void take(const auto& action) { writer_.add(action); }

  const Capture& capture_;
  RoundWriter writer_;
  std::size_t sign_ = 0;
  Asking asking_;
  Duration elapsed_{};  // By the capture's count.
  Duration waited_{};   // By the round's.
  std::set<std::pair<std::size_t, Source>> asked_;
};

// Its reply takes so long that the sign has a rest.
bool awaits_long_reply(const Step& next) {
  const auto* expect = std::get_if<step::Expect>(&next.action);
  return (expect != nullptr ? query_answered(expect->bytes) : query_of(next)) == Source::kSignQuery;
}

}  // namespace

std::optional<Source> query_of(const Step& next) {
  const auto* check = std::get_if<step::Check>(&next.action);
  return check != nullptr ? std::optional(check->field->source) : std::nullopt;
}

std::vector<std::size_t> stages_of(const Round& round) {
  std::vector<std::size_t> starts{0};
  Duration rest{};
  for (std::size_t at = 0; at < round.steps.size(); ++at) {
    const Action& action = round.steps[at].action;
    if (is_any_of<step::Send, step::Check, step::Power>(action) &&
        std::exchange(rest, {}) >= kShortestRest) {
      starts.push_back(at);
    }
    if (const auto* wait = std::get_if<step::Wait>(&action)) rest += wait->length;
    if (is_any_of<step::Power>(action) || awaits_long_reply(round.steps[at])) rest = kShortestRest;
  }
  return starts;
}

Round first_stages(Round round, std::size_t count) {
  const std::vector<std::size_t> starts = stages_of(round);
  if (count < starts.size())
    round.steps.erase(round.steps.begin() + static_cast<std::ptrdiff_t>(starts[count]),
                      round.steps.end());
  return round;
}

Round for_model(Round round, Model model) {
  for (SignSpec& sign : round.signs) {
    if (sign.model == round.model) sign.model = model;
  }
  round.model = model;
  return round;
}

Round round_of(const Capture& capture) {
  return CaptureFollower(capture).follow();
}

RoundWriter& RoundWriter::command(std::string_view text) {
  Bytes bytes = to_bytes(text);
  append(bytes, as_bytes(dialect_of(model().protocol).terminator));
  return send(Link::kUsb, bytes);
}

RoundWriter& RoundWriter::send(Link link, ByteView bytes) {
  // Some firmware drops what follows bus traffic, up to the next terminator.
  needs_terminator_ =
      link == Link::kBus || !as_text(bytes).ends_with(dialect_of(model().protocol).terminator);
  return add(step::Send{link, {bytes.begin(), bytes.end()}});
}

RoundWriter& RoundWriter::wait(Duration length) {
  return add(step::Wait{length});
}

RoundWriter& RoundWriter::ask(Source query, Link link) {
  if (!answers(dialect_of(model().protocol), query)) return *this;
  if (link == Link::kUsb && needs_terminator_) command("");
  return add(query_check(query), {link});
}

RoundWriter& RoundWriter::power_cycle() {
  return add(step::Power{false}).add(step::Power{true});
}

RoundWriter& RoundWriter::add(Action action, Asking asking) {
  if (const auto* use = std::get_if<step::Use>(&action)) sign_ = use->sign;
  round_.steps.push_back({{round_.file}, std::move(action), asking});
  return *this;
}

RoundWriter& RoundWriter::close(Link link) {
  const Dialect& dialect = dialect_of(model().protocol);
  if (needs_terminator_ && !dialect.terminator.empty() && link == Link::kUsb) command("");
  wait(kClosingTime);
  if (!dialect.has(kLongStatus)) ask(Source::kLedQuery, link);
  return ask(Source::kSignQuery, link);
}

RoundWriter& RoundWriter::show_pen() {
  if (!is_readerboard(model().device)) return *this;
  if (needs_terminator_) command("");
  return command("TM..g\x1B").wait(kTimeToShow);
}

Round RoundWriter::finish() {
  settle_timeline(round_);
  return std::move(round_);
}

}  // namespace signrig::conformance
