#include "conformance/capture/parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "conformance/capture/header.h"
#include "conformance/capture/picture_step.h"
#include "conformance/capture/timeline.h"
#include "conformance/replies/decode.h"
#include "emulator/capture/arguments.h"
#include "support/files.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

constexpr std::size_t kMostBytesInCapture = 16 * kMebibyte;
constexpr Baud kSlowestLine = 50;
constexpr Baud kFastestLine = 4'000'000;
constexpr std::size_t kHighestEepromOffset = 65535;

Link take_link(Arguments& arguments) {
  if (arguments.accept("bus")) return Link::kBus;
  arguments.accept("usb");
  return Link::kUsb;
}

const Field& field_named(const Word& name) {
  if (const Field* field = find_field(to_lower(name.text))) return *field;
  std::vector<std::string_view> known;
  for (const Field& field : all_fields()) known.push_back(field.name);
  throw Error(name.where, unknown_name("field", name.text, known));
}

class CaptureParser {
 public:
  CaptureParser(const std::string& file, Model model) : capture_{.file = file, .model = model} {}

  void add(const Statement& statement) {
    const Word& keyword = statement.words.front();
    if (std::ranges::count(kHeaderKeywords, statement.keyword) > 0) {
      if (!capture_.steps.empty()) {
        throw Error(keyword.where,
                    fmt::format("'{}' must come before the first step", statement.keyword));
      }
      return parse_header_line(statement, capture_);
    }
    const auto reader = readers().find(statement.keyword);
    if (reader == readers().end()) throw unknown_statement(keyword);
    statement_ = &statement;
    Arguments arguments(statement.words);
    (this->*reader->second)(arguments);
    arguments.require_end();
  }

  Capture finish() {
    if (capture_.steps.empty()) {
      throw Error({capture_.file, 1, 1}, "the capture has no steps for " + name_of(capture_.model));
    }
    if (capture_.signs.empty()) capture_.signs.push_back({.name = "", .model = capture_.model});
    for (SignSpec& sign : capture_.signs) sign = with_length(sign);
    settle_timeline(capture_);
    return std::move(capture_);
  }

 private:
  using Readers = std::map<std::string_view, void (CaptureParser::*)(Arguments&)>;

  static const Readers& readers() {
    using P = CaptureParser;
    static const Readers table{
        {"send", &P::send},     {"expect", &P::expect},   {"silence", &P::silence},
        {"check", &P::check},   {"picture", &P::picture}, {"remember", &P::remember},
        {"wait", &P::wait},     {"during", &P::during},   {"baud", &P::baud},
        {"power", &P::power},   {"eeprom", &P::eeprom},   {"use", &P::use},
        {"define", &P::define}, {"query", &P::query},     {"within", &P::within}};
    return table;
  }

  static Error unknown_statement(const Word& keyword) {
    std::vector<std::string_view> known{"format", "include", "when"};
    known.insert(known.end(), kHeaderKeywords.begin(), kHeaderKeywords.end());
    for (const auto& reader : readers()) known.push_back(reader.first);
    return {keyword.where, unknown_name("statement", keyword.text, known)};
  }

  void emit(Action action) {
    capture_.steps.push_back({statement_->words.front().where, std::move(action), asking_});
  }

  SignSpec with_length(SignSpec sign) const {
    if (sign.model.device != Device::kBriteBlox) return sign;
    sign.boards = capture_.boards.value_or(1);
    sign.sag = capture_.sag;
    return sign;
  }

  Model model() const {
    return capture_.signs.empty() ? capture_.model : capture_.signs[sign_].model;
  }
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

  Bytes take_bytes(Arguments& arguments) {
    const Location where = arguments.where();
    Bytes bytes = parse_bytes(arguments.take_rest("bytes"), names_);
    if (bytes.empty()) throw Error(where, "expected at least one byte");
    byte_count_ += bytes.size();
    if (byte_count_ > kMostBytesInCapture) {
      throw Error(where, fmt::format("a capture spells at most {} bytes", kMostBytesInCapture));
    }
    return bytes;
  }

  void send(Arguments& arguments) { emit(step::Send{take_link(arguments), take_bytes(arguments)}); }

  void expect(Arguments& arguments) {
    emit(step::Expect{take_link(arguments), take_bytes(arguments)});
  }

  void silence(Arguments& arguments) {
    emit(step::Silence{take_link(arguments), arguments.take_duration()});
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
    step::CheckPicture check =
        parse_picture(arguments, statement_->rows, with_length({.model = model()}));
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

  void within(Arguments& arguments) { emit(step::Within{arguments.take_duration()}); }

  void remember(Arguments& arguments) {
    require_any_source();
    remembered_.push_back(arguments.take("a name").text);
    emit(step::Remember{std::string(remembered_.back())});
  }

  void wait(Arguments& arguments) { emit(step::Wait{arguments.take_duration()}); }

  void during(Arguments& arguments) {
    const Duration from = arguments.take_duration();
    const Location where = arguments.where();
    const Duration to = arguments.take_duration();
    if (to <= from) throw Error(where, "the window must end after it starts");
    emit(step::During{from, to});
  }

  void baud(Arguments& arguments) {
    emit(step::SetSpeed{take_link(arguments), static_cast<Baud>(arguments.take_number(
                                                  "a speed", kSlowestLine, kFastestLine))});
  }

  void power(Arguments& arguments) {
    const std::string_view how = arguments.take_choice({"off", "on", "cycle"});
    if (how != "on") emit(step::Power{false});
    if (how != "off") emit(step::Power{true});
  }

  void eeprom(Arguments& arguments) {
    if (arguments.take_choice({"fill", "set"}) == "set") {
      return emit(step::SetEeprom{arguments.take_number("an offset", 0, kHighestEepromOffset),
                                  take_bytes(arguments)});
    }
    const Location where = arguments.where();
    const Bytes value = take_bytes(arguments);
    if (value.size() != 1) throw Error(where, "expected one byte");
    emit(step::FillEeprom{value.front()});
  }

  void use(Arguments& arguments) {
    const Word& name = arguments.take("a sign's name");
    std::vector<std::string_view> known;
    for (const SignSpec& sign : capture_.signs) {
      if (sign.name == name.text) {
        sign_ = known.size();
        return emit(step::Use{sign_});
      }
      if (!sign.name.empty()) known.push_back(sign.name);
    }
    throw Error(name.where, unknown_name("sign", name.text, known));
  }

  void define(Arguments& arguments) {
    constexpr std::string_view kNameLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    static const std::set<std::string_view> reserved{"EOT", "ESC", "USB", "BUS"};
    const Word& name = arguments.take("a name");
    if (name.text.size() < 3 || name.text.find_first_not_of(kNameLetters) != std::string::npos) {
      throw unexpected(name, "a name of three or more capitals, digits or _");
    }
    if (reserved.contains(name.text)) throw Error(name.where, "this name has a meaning already");
    names_[std::string(name.text)] = take_bytes(arguments);
  }

  Capture capture_;
  const Statement* statement_ = nullptr;
  std::size_t sign_ = 0;
  Asking asking_;
  ByteNames names_;
  std::vector<std::string_view> remembered_;
  std::size_t byte_count_ = 0;
};

}  // namespace

Capture parse_capture(const Script& script, Model model) {
  CaptureParser parser(script.file(), model);
  const auto fits = [model](const ModelSet& condition) { return condition.contains(model); };
  for (const Statement& statement : script.statements()) {
    if (std::ranges::all_of(statement.conditions, fits)) parser.add(statement);
  }
  return parser.finish();
}

}  // namespace signrig::conformance
