#include "emulator/capture/stimulus.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "support/files.h"
#include "support/text.h"

namespace signrig {
namespace {

constexpr std::size_t kMostBytesInCapture = 16 * kMebibyte;
constexpr std::size_t kHighestEepromOffset = 65535;

}  // namespace

Link take_link(Arguments& arguments) {
  if (arguments.accept("bus")) return Link::kBus;
  arguments.accept("usb");
  return Link::kUsb;
}

const StimulusReader::Readers& StimulusReader::readers() {
  using R = StimulusReader;
  static const Readers table{{"send", &R::send},     {"silence", &R::silence}, {"wait", &R::wait},
                             {"during", &R::during}, {"within", &R::within},   {"baud", &R::baud},
                             {"power", &R::power},   {"eeprom", &R::eeprom},   {"use", &R::use},
                             {"define", &R::define}};
  return table;
}

Error StimulusReader::unknown_statement(const Word& keyword) {
  std::vector<std::string_view> known{"format", "include", "when"};
  known.insert(known.end(), kHeaderKeywords.begin(), kHeaderKeywords.end());
  known.insert(known.end(), kJudgingKeywords.begin(), kJudgingKeywords.end());
  for (const auto& reader : readers()) known.push_back(reader.first);
  return {keyword.where, unknown_name("statement", keyword.text, known)};
}

bool StimulusReader::applies(const Statement& statement) const {
  return std::ranges::all_of(statement.conditions, [this](const ModelSet& condition) {
    return condition.contains(header_.model);
  });
}

std::optional<std::vector<Stimulus>> StimulusReader::read(const Statement& statement) {
  const Word& keyword = statement.words.front();
  if (std::ranges::count(kHeaderKeywords, statement.keyword) > 0) {
    if (has_steps_) {
      throw Error(keyword.where,
                  fmt::format("'{}' must come before the first step", statement.keyword));
    }
    parse_header_line(statement, header_);
    return std::vector<Stimulus>();
  }
  const bool is_step = statement.keyword != "define" && statement.keyword != "query";
  if (is_step && !std::exchange(has_steps_, true)) settle_header(header_);
  if (std::ranges::count(kJudgingKeywords, statement.keyword) > 0) return std::nullopt;

  const auto reader = readers().find(statement.keyword);
  if (reader == readers().end()) throw unknown_statement(keyword);
  Arguments arguments(statement.words);
  (this->*reader->second)(arguments);
  arguments.require_end();
  return std::exchange(read_, {});
}

void StimulusReader::finish() {
  if (has_steps_) return;
  throw Error({header_.file, 1, 1}, "the capture has no steps for " + name_of(header_.model));
}

Bytes StimulusReader::take_bytes(Arguments& arguments) {
  const Location where = arguments.where();
  Bytes bytes = parse_bytes(arguments.take_rest("bytes"), names_);
  if (bytes.empty()) throw Error(where, "expected at least one byte");
  byte_count_ += bytes.size();
  if (byte_count_ > kMostBytesInCapture) {
    throw Error(where, fmt::format("a capture spells at most {} bytes", kMostBytesInCapture));
  }
  return bytes;
}

void StimulusReader::send(Arguments& arguments) {
  read_.emplace_back(step::Send{take_link(arguments), take_bytes(arguments)});
}

void StimulusReader::silence(Arguments& arguments) {
  read_.emplace_back(step::Silence{take_link(arguments), arguments.take_duration()});
}

void StimulusReader::wait(Arguments& arguments) {
  read_.emplace_back(step::Wait{arguments.take_duration()});
}

void StimulusReader::during(Arguments& arguments) {
  const Duration from = arguments.take_duration();
  const Location where = arguments.where();
  const Duration to = arguments.take_duration();
  if (to <= from) throw Error(where, "the window must end after it starts");
  read_.emplace_back(step::During{from, to});
}

void StimulusReader::within(Arguments& arguments) {
  read_.emplace_back(step::Within{arguments.take_duration()});
}

void StimulusReader::baud(Arguments& arguments) {
  read_.emplace_back(step::SetSpeed{
      take_link(arguments), static_cast<Baud>(arguments.take_number("a speed", kSlowestCaptureSpeed,
                                                                    kFastestCaptureSpeed))});
}

void StimulusReader::power(Arguments& arguments) {
  const std::string_view how = arguments.take_choice({"off", "on", "cycle"});
  if (how != "on") read_.emplace_back(step::Power{false});
  if (how != "off") read_.emplace_back(step::Power{true});
}

void StimulusReader::eeprom(Arguments& arguments) {
  if (arguments.take_choice({"fill", "set"}) == "set") {
    read_.emplace_back(step::SetEeprom{arguments.take_number("an offset", 0, kHighestEepromOffset),
                                       take_bytes(arguments)});
    return;
  }
  const Location where = arguments.where();
  const Bytes value = take_bytes(arguments);
  if (value.size() != 1) throw Error(where, "expected one byte");
  read_.emplace_back(step::FillEeprom{value.front()});
}

void StimulusReader::use(Arguments& arguments) {
  const Word& name = arguments.take("a sign's name");
  std::vector<std::string_view> known;
  for (const SignSpec& sign : header_.signs) {
    if (sign.name == name.text) {
      sign_ = known.size();
      read_.emplace_back(step::Use{sign_});
      return;
    }
    if (!sign.name.empty()) known.push_back(sign.name);
  }
  throw Error(name.where, unknown_name("sign", name.text, known));
}

void StimulusReader::define(Arguments& arguments) {
  constexpr std::string_view kNameLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  static const std::set<std::string_view> reserved{"EOT", "ESC", "USB", "BUS"};
  const Word& name = arguments.take("a name");
  if (name.text.size() < 3 || name.text.find_first_not_of(kNameLetters) != std::string::npos) {
    throw unexpected(name, "a name of three or more capitals, digits or _");
  }
  if (reserved.contains(name.text)) throw Error(name.where, "this name has a meaning already");
  names_[std::string(name.text)] = take_bytes(arguments);
}

}  // namespace signrig
