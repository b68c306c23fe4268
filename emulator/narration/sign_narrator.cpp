#include "emulator/narration/sign_narrator.h"

#include <fmt/format.h>

#include "emulator/narration/words.h"
#include "emulator/units/core_unit.h"
#include "firmware-core/base/ascii.h"
#include "firmware-core/base/flatten.h"
#include "support/error.h"

namespace signrig::narration {
namespace {

using firmware::Event;
using firmware::Fault;
using firmware::Outcome;
using Kind = Passage::Kind;

std::uint8_t speed_code_of(Baud speed) {
  std::vector<Baud> known;
  for (std::uint8_t code = 0; code < firmware::kSpeedCount; ++code) {
    known.push_back(firmware::baud_of(code));
    if (known.back() == speed) return code;
  }
  throw Error(
      fmt::format("a sign can't be set to {} baud; it has {}", speed, fmt::join(known, ", ")));
}

}  // namespace

SignNarrator::SignNarrator(const SignSpec& spec, const NarratorOptions& options, Audience& audience)
    : model_(spec.model),
      options_(options),
      audience_(audience),
      dialect_(firmware::dialect_of(model_.device, model_.protocol)),
      fonts_(dialect_.fonts(), spec.fonts),
      eeprom_(CoreUnit(spec).eeprom()),
      sign_(board_, dialect_, fonts_.set()) {
  if (options.speed) {
    firmware::Settings settings = firmware::load_settings(board_);
    settings.links.usb_speed = settings.links.bus_speed = speed_code_of(*options.speed);
    firmware::save_settings(board_, settings);
  }
  sign_.start(0);
  bus_.stage = Stage::kForeign;
  for (const Link link : {Link::kUsb, Link::kBus}) {
    Passage& passage = (link == Link::kUsb ? usb_ : bus_).transcript.passage();
    passage.link = link;
    passage.dialect = &dialect_;
    passage.command = &sign_.parser(link).command();
  }
}

SIGNRIG_FLATTEN void SignNarrator::hear(Link link, ByteView bytes, const Position& from) {
  if (link == Link::kBus) {
    bus_.transcript.move_to(from);
    return hear_bus(bytes);
  }
  usb_.transcript.move_to(from);
  dialect_.has(firmware::kTerminators) ? hear_terminated(bytes) : hear_unterminated(bytes);
}

void SignNarrator::hear_terminated(ByteView bytes) {
  Transcript& transcript = usb_.transcript;
  for (const auto *next = bytes.data(), *const last = next + bytes.size(); next != last;) {
    const std::uint8_t* const first = next;
    const Event event = sign_.parse_run(Link::kUsb, next, last);
    transcript.append({first, next});
    const std::uint8_t byte = next[-1];
    if (event.outcome == Outcome::kPending) continue;
    if (event.fault != Fault::kNone) {
      note_fault(usb_, Link::kUsb, event.fault, byte, transcript.length() - 1);
    }
    if (event.outcome == Outcome::kAccepted) {
      // A command reads best with its terminator, if that has come too.
      const bool terminated = next != last && *next == kEot;
      if (terminated) transcript.push(*next++);
      if (terminated) sign_.parse(Link::kUsb, kEot);
      accept(usb_, Link::kUsb);
      if (terminated) close(usb_, 1);
    } else if (byte == kEot) {
      close(usb_, 1);
    }
  }
}

// Here a run of bytes that mean nothing is one passage, with the command that it spoils.
void SignNarrator::hear_unterminated(ByteView bytes) {
  Transcript& transcript = usb_.transcript;
  for (const std::uint8_t byte : bytes) {
    const Expectation before = expectation_of(sign_.parser(Link::kUsb));
    const Event event = sign_.parse(Link::kUsb, byte);
    if (event.fault != Fault::kNone && usb_.stage == Stage::kReading) {
      note_fault(usb_, Link::kUsb, event.fault, byte, transcript.length());
      transcript.passage().expected = before;
    }
    if (usb_.stage == Stage::kDropped && event.outcome != Outcome::kNothing) close(usb_, 0);
    transcript.push(byte);
    if (event.outcome != Outcome::kAccepted) continue;
    accept(usb_, Link::kUsb);
    close(usb_, 0);
  }
}

void SignNarrator::hear_bus(ByteView bytes) {
  const auto is_header = [](std::uint8_t byte) { return byte >= firmware::kTopBit; };
  const std::uint8_t* next_header = bytes.data();
  for (const auto *next = bytes.data(), *const last = next + bytes.size(); next != last;) {
    if (is_header(*next)) {
      hear_header(*next++);
      continue;
    }
    if (next_header <= next) next_header = std::find_if(next, last, is_header);
    const std::uint8_t* const first = next;
    const Event event = sign_.parse_run(Link::kBus, next, next_header);
    bus_.transcript.append({first, next});
    const std::uint8_t byte = next[-1];
    if (event.fault != Fault::kNone) {
      note_fault(bus_, Link::kBus, event.fault, byte, bus_.transcript.length() - 1);
    }
    if (event.outcome == Outcome::kAccepted) accept(bus_, Link::kBus);
    if (event.outcome == Outcome::kForeign) bus_.stage = Stage::kForeign;
  }
}

SIGNRIG_FLATTEN void SignNarrator::break_off(std::uint8_t header) {
  if (bus_.stage == Stage::kReading) {
    const Event event = sign_.parse(Link::kBus, header);
    if (event.fault != Fault::kNone) {
      note_fault(bus_, Link::kBus, event.fault, header, bus_.transcript.length());
    }
  }
  close(bus_, 0);
  bus_.stage = Stage::kForeign;
}

void SignNarrator::hear_header(std::uint8_t byte) {
  const auto header = static_cast<firmware::Header>(byte & 0xF0);
  const bool names_global = header == firmware::Header::kList ||
                            (header == dialect_.everyone && header != firmware::Header::kCommand);
  const std::uint8_t global = sign_.state().settings.links.global_address;
  const auto heard = options_.any_global_address && names_global ? (byte & 0xF0) | global : byte;

  if (bus_.transcript.length() > 0) break_off(byte);
  const Event event = sign_.parse(Link::kBus, static_cast<std::uint8_t>(heard));
  bus_.stage = Stage::kReading;
  bus_.transcript.push(byte);
  if (event.outcome == Outcome::kAccepted) accept(bus_, Link::kBus);
  if (event.outcome == Outcome::kForeign) bus_.stage = Stage::kForeign;
}

void SignNarrator::accept(Line& line, Link link) {
  Passage& passage = line.transcript.passage();
  passage.pen = sign_.state().pen;
  passage.fault = Fault::kNone;
  passage.mark = line.transcript.length();
  line.stage = Stage::kDone;
  if (!options_.pictures) {
    sign_.keep_track(link);
  } else if (!is_query(passage.command->operation)) {
    sign_.act_on({Outcome::kAccepted, Fault::kNone}, link);
  }
  line.transcript.tell(Kind::kCommand, passage.mark, audience_);
}

void SignNarrator::note_fault(Line& line, Link link, Fault fault, std::uint8_t byte,
                              std::uint64_t index) {
  Passage& passage = line.transcript.passage();
  passage.fault = fault;
  passage.culprit = byte;
  passage.mark = index;
  passage.expected = expectation_of(sign_.parser(link));
  line.stage = Stage::kDropped;
  if (options_.pictures) sign_.act_on({Outcome::kNothing, fault}, link);
}

void SignNarrator::close(Line& line, std::uint64_t terminator_length) {
  Transcript& transcript = line.transcript;
  const std::uint64_t length = transcript.length();
  if (line.stage == Stage::kDone) {
    if (length > transcript.passage().mark + terminator_length) {
      transcript.tell(Kind::kSurplus, length, audience_);
    }
  } else if (length > terminator_length) {
    if (line.stage != Stage::kDropped) transcript.passage().mark = 0;
    transcript.tell(line.stage == Stage::kDropped   ? Kind::kDropped
                    : line.stage == Stage::kForeign ? Kind::kForeign
                                                    : Kind::kBareHeader,
                    length, audience_);
  }
  transcript.clear();
  line.stage = Stage::kReading;
}

void SignNarrator::end(Link link) {
  Line& line = link == Link::kUsb ? usb_ : bus_;
  Transcript& transcript = line.transcript;
  Passage& passage = transcript.passage();
  const std::uint64_t length = transcript.length();
  if (line.stage == Stage::kReading && length > 0) {
    tell_unfinished(line, link);
    transcript.clear();
  } else if (link == Link::kUsb && line.stage == Stage::kDone && length == passage.mark) {
    transcript.tell(Kind::kUnterminated, length, audience_);
  }
  close(line, 0);
}

void SignNarrator::preview(Link link) {
  Line& line = link == Link::kUsb ? usb_ : bus_;
  Transcript& transcript = line.transcript;
  const std::uint64_t length = transcript.length();
  if (line.stage == Stage::kReading && length > 0) {
    tell_unfinished(line, link);
  } else if (line.stage == Stage::kDropped) {
    transcript.tell(Kind::kDropped, length, audience_);
  } else if (line.stage == Stage::kDone && length > transcript.passage().mark) {
    transcript.tell(Kind::kSurplus, length, audience_);
  }
}

void SignNarrator::tell_unfinished(Line& line, Link link) {
  Passage& passage = line.transcript.passage();
  passage.mark = line.transcript.length();
  passage.fault = Fault::kNone;
  passage.expected = expectation_of(sign_.parser(link));
  if (!sign_.parser(link).in_command()) passage.expected = {};
  line.transcript.tell(Kind::kUnfinished, passage.mark, audience_);
}

Baud SignNarrator::speed(Link link) const {
  const firmware::LinkSettings& links = sign_.state().settings.links;
  return firmware::baud_of(link == Link::kUsb ? links.usb_speed : links.bus_speed);
}

Appearance SignNarrator::appearance() const {
  return appearance_of(model_, sign_.state(), sign_.state().matrix.picture());
}

void SignNarrator::take_pen(const firmware::Pen& pen) {
  const int column = std::min<int>(pen.x, firmware::kColumns - 1);
  for (const auto& [name, value] :
       {std::pair<char, int>{'@', column}, {'A', pen.font}, {'K', pen.colour}}) {
    for (const int byte : {int{name}, '0' + value, int{kEot}}) {
      const Event event = sign_.parse(Link::kUsb, static_cast<std::uint8_t>(byte));
      if (event.outcome == Outcome::kAccepted) sign_.act_on(event, Link::kUsb);
    }
  }
}

}  // namespace signrig::narration
