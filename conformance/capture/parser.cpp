#include "conformance/capture/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "conformance/capture/picture_step.h"
#include "conformance/capture/timeline.h"
#include "conformance/judge/ignoring.h"
#include "conformance/replies/decode.h"
#include "emulator/capture/arguments.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

const Field& field_named(const Word& name) {
  if (const Field* field = find_field(to_lower(name.text))) return *field;
  std::vector<std::string_view> known;
  for (const Field& field : all_fields()) known.push_back(field.name);
  throw Error(name.where, unknown_name("field", name.text, known));
}

class CaptureParser {
 public:
  CaptureParser(const std::string& file, Model model) : capture_{{.file = file, .model = model}} {}

  void add(const Statement& statement) {
    if (!stimuli_.applies(statement)) return;
    statement_ = &statement;
    if (auto steps = stimuli_.read(statement)) {
      for (Stimulus& each : *steps) std::visit([this](auto& step) { emit(std::move(step)); }, each);
      return;
    }
    using P = CaptureParser;
    static const std::map<std::string_view, void (P::*)(Arguments&)> readers{
        {"expect", &P::expect},
        {"check", &P::check},
        {"picture", &P::picture},
        {"remember", &P::remember},
        {"query", &P::query}};
    Arguments arguments(statement.words);
    (this->*readers.at(statement.keyword))(arguments);
    arguments.require_end();
  }

  Capture finish() {
    stimuli_.finish();
    settle_timeline(capture_);
    return std::move(capture_);
  }

 private:
  void emit(Action action) {
    capture_.steps.push_back({statement_->words.front().where, std::move(action), asking_});
  }

  Model model() const { return stimuli_.sign().model; }
  const Dialect& dialect() const { return dialect_of(model().protocol); }

  // Refuses a step that rests on a reply which the sign in use never gives.
  void require_source(Source source) const {
    if (source == Source::kSight) return;
    const auto require = [this](bool holds, std::string_view lack) {
      if (holds) return;
      throw Error(statement_->words.front().where,
                  fmt::format("{} {}", name_of(model().protocol), lack));
    };
    require(answers(dialect(), source),
            source == Source::kLedQuery ? "has no ? to ask with" : "has no Q to ask with");
    require(asking_.link == Link::kUsb || dialect().has(kBusReplies),
            "answers no query on the bus");
    require(!asking_.is_long || source != Source::kLedQuery || dialect().has(kLongStatus),
            "has no LED status in its reply to Q");
  }

  // For the steps that take in all that a sign reports.
  void require_any_source() const {
    if (dialect().has(kHasLedQuery)) require_source(Source::kLedQuery);
  }

  void expect(Arguments& arguments) {
    const Link link = take_link(arguments);
    Arguments bytes = arguments.take_up_to("ignoring");
    step::Expect result{link, stimuli_.take_bytes(bytes)};
    if (arguments.accept("ignoring")) {
      for (const Word& name : arguments.take_rest("a field")) {
        const std::string lower = to_lower(name.text);
        result.ignored.emplace_back(is_ignorable_part(lower) ? lower : field_named(name).name);
      }
    }
    emit(std::move(result));
  }

  void check(Arguments& arguments) {
    if (arguments.accept("same")) return recall(arguments, true);
    if (arguments.accept("differs")) return recall(arguments, false);
    const Field& field = field_named(arguments.take("a field"));
    require_source(field.source);
    emit(step::Check{&field, ValuePattern(field, arguments.take_rest("a value"))});
  }

  void recall(Arguments& arguments, bool same) {
    const Word& name = arguments.take("the name given to 'remember'");
    if (std::ranges::count(remembered_, name.text) == 0) {
      throw Error(name.where, unknown_name("remembered name", name.text, remembered_));
    }
    step::Recall result{same, std::string(name.text), {}};
    require_any_source();
    while (!arguments.empty()) {
      const Field* field =
          arguments.accept(kMatrixField) ? nullptr : &field_named(arguments.take(""));
      require_source(field != nullptr ? field->source : matrix_source(dialect()));
      result.fields.emplace_back(field != nullptr ? field->name : kMatrixField);
    }
    emit(std::move(result));
  }

  void picture(Arguments& arguments) {
    step::CheckPicture check = parse_picture(arguments, statement_->rows, stimuli_.sign());
    if (check.means != step::CheckPicture::Means::kShown) require_source(Source::kSignQuery);
    emit(std::move(check));
  }

  void query(Arguments& arguments) {
    do {
      const std::string_view how = arguments.take_choice({"usb", "bus", "long", "short"});
      if (how == "usb" || how == "bus") asking_.link = how == "bus" ? Link::kBus : Link::kUsb;
      if (how == "long" || how == "short") asking_.is_long = how == "long";
    } while (!arguments.empty());
  }

  void remember(Arguments& arguments) {
    require_any_source();
    remembered_.push_back(arguments.take("a name").text);
    emit(step::Remember{std::string(remembered_.back())});
  }

  Capture capture_;
  const Statement* statement_ = nullptr;
  StimulusReader stimuli_{capture_};
  Asking asking_;
  std::vector<std::string_view> remembered_;
};

}  // namespace

Capture parse_capture(const Script& script, Model model) {
  CaptureParser parser(script.file(), model);
  for (const Statement& statement : script.statements()) parser.add(statement);
  return parser.finish();
}

}  // namespace signrig::conformance
