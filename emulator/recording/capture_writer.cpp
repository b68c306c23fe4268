#include "emulator/recording/capture_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "emulator/capture/stimulus.h"
#include "emulator/recording/framing_lines.h"
#include "support/byte_notation.h"
#include "support/printable.h"

namespace signrig {
namespace {

using namespace std::chrono_literals;

constexpr Time kShortestWait = 10ms;
constexpr Time kLongestWait = 1h;
constexpr Time kReplyPatience = 30s;  // Q takes 20 s at 300 baud.
constexpr std::size_t kLongestSend = 640;
constexpr std::size_t kLongestMarqueeSend = 24;

std::string on_link(Link link, const std::string& rest) {
  return link == Link::kBus ? "bus " + rest : rest;
}

std::string_view matrix_in(ByteView reply) {
  return as_text(reply).substr(std::min(as_text(reply).rfind('M'), reply.size()));
}

}  // namespace

CaptureWriter::CaptureWriter(RecordingOptions options, Output output)
    : options_(std::move(options)),
      output_(std::move(output)),
      signs_(as_in_header(options_.signs)),
      rehearsal_(signs_),
      lines_(signs_.size() + 1) {
  for (const std::string& note : options_.notes) text_ += "# " + printable(note) + '\n';
  text_ += "format   1\ntitle    " + printable(options_.title) + '\n' + header_lines(signs_) + '\n';
  step("wait", "0ms");  // A capture needs a step, and there may never be another.
  restore_saved_state();
  give_out();
}

bool CaptureWriter::is_marquee(std::size_t sign) const {
  return signs_[sign].model.device == Device::kBriteBlox;
}

void CaptureWriter::restore_saved_state() {
  Bench saved(as_native(options_.signs), {});
  for (std::size_t sign = 0; sign < signs_.size(); ++sign) {
    Bytes& eeprom = rehearsal_.bench().unit(sign).eeprom();
    const ByteView wanted = ByteView(saved.unit(sign).eeprom()).first(eeprom.size());
    if (std::ranges::equal(wanted, eeprom)) continue;
    use(sign);
    text_ += "# The sign started with these saved settings.\n";
    step("eeprom", "set 0 " + format_bytes(wanted));
    step("power", "cycle");
    std::ranges::copy(wanted, eeprom.begin());
    rehearsal_.set_power(sign, false);
    rehearsal_.set_power(sign, true);
    if (is_marquee(sign)) wait(kMarqueeStart);
  }
}

void CaptureWriter::take(const TrafficEvent& event) {
  using Kind = TrafficEvent::Kind;
  if (event.kind == Kind::kReplied && options_.has_replies) {
    ReplyMatcher& replies = line_at(event.connector).replies;
    for (DueReply& due : rehearsal_.take_replies()) line_at(due.connector).replies.await(due);
    replies.hear(event.bytes);
    end_send();
  } else if (event.kind == Kind::kSent || event.kind == Kind::kGarbled) {
    // Two bytes' time on the wire is no pause.
    if (event.time) pass_time(*event.time, 20 * Time(1s) / line_at(event.connector).speed);
    if (event.kind == Kind::kGarbled) {
      end_send();
      text_ += "# The next byte had a framing or parity error.\n";
    }
    for (const std::uint8_t byte : event.bytes) send(event.connector, byte, event.speed);
  }
  give_out();
}

void CaptureWriter::set_power(std::size_t sign, bool on, Time time) {
  pass_time(time, {});
  end_send();
  write_replies(true);
  use(sign);
  step("power", on ? "on" : "off");
  rehearsal_.set_power(sign, on);
  give_out();
}

void CaptureWriter::pass_time(Time time, Time allowance) {
  if (!latest_ && options_.starts_at_power_on && time < kMarqueeStart) {
    for (std::size_t sign = 0; sign < signs_.size(); ++sign) {
      if (!is_marquee(sign)) continue;
      use(sign);
      text_ += "# The sender began while the marquee was still starting.\n";
      step("power", "cycle");
      rehearsal_.set_power(sign, false);
      rehearsal_.set_power(sign, true);
      latest_ = Time{};
    }
  }
  const Time pause = time - std::exchange(latest_, time).value_or(time);
  if (pause < kShortestWait + allowance) return;
  end_send();
  if (pause > kReplyPatience) write_replies(true);
  if (pause > kLongestWait) text_ += "# The pause was longer than this.\n";
  wait(std::min(pause, kLongestWait));
}

void CaptureWriter::wait(Time length) {
  const auto whole = std::chrono::round<Duration>(length);
  step("wait", fmt::format("{}ms", whole.count()));
  rehearsal_.wait(whole);
  end_send();
}

void CaptureWriter::send(Connector to, std::uint8_t byte, std::optional<Baud> sender_speed) {
  const bool to_marquee = to.link == Link::kUsb && is_marquee(to.sign);
  const bool is_header = to.link == Link::kBus && byte >= 0x80;
  if (to != sending_to_ || is_header) end_send();
  follow_speed(to, byte, sender_speed);
  sending_to_ = to;
  sending_.push_back(byte);
  const bool ends = rehearsal_.send(to, byte, line_at(to).speed);
  if (ends || sending_.size() == (to_marquee ? kLongestMarqueeSend : kLongestSend)) end_send();
}

// A sign on native USB or a pty understands any speed, so the capture keeps to the sign's own. Only
// with a marquee is the sender's speed part of what it says.
void CaptureWriter::follow_speed(Connector to, std::uint8_t byte,
                                 std::optional<Baud> sender_speed) {
  Line& line = line_at(to);
  const Baud sign_speed = rehearsal_.bench().speed(to).value_or(line.speed);
  const bool is_strict = to.link == Link::kUsb && is_marquee(to.sign) && sender_speed;
  const Baud speed = is_strict
                         ? std::clamp(*sender_speed, kSlowestCaptureSpeed, kFastestCaptureSpeed)
                         : sign_speed;
  if (speed != line.speed) {
    end_send();
    if (to.link == Link::kUsb) use(to.sign);
    step("baud", on_link(to.link, std::to_string(speed)));
    line.speed = speed;
  }
  // The ^D that ends a change of speed can't help coming at the old one.
  if (!sender_speed || byte == kEot) return;
  const bool is_news = std::exchange(line.noted_speed, sender_speed) != sender_speed;
  if (is_news && !speeds_match(*sender_speed, speed)) {
    end_send();
    text_ += fmt::format("# The sender was at {} baud, where this capture's sign is at {}.\n",
                         *sender_speed, speed);
  }
}

void CaptureWriter::end_send() {
  if (!sending_.empty()) {
    if (sending_to_.link == Link::kUsb) use(sending_to_.sign);
    step("send", on_link(sending_to_.link, format_bytes(std::exchange(sending_, {}))));
  }
  for (DueReply& due : rehearsal_.take_replies()) line_at(due.connector).replies.await(due);
  write_replies(!options_.has_replies);
}

void CaptureWriter::write_replies(bool give_up) {
  for (Line& line : lines_) {
    if (give_up) line.replies.give_up();
    if (const Bytes stray = line.replies.take_stray(); !stray.empty()) {
      text_ += "# Heard, but asked for by no command: " + format_bytes(stray) + '\n';
    }
    for (SettledReply& reply : line.replies.take_settled()) expect(std::move(reply));
  }
}

void CaptureWriter::expect(SettledReply reply) {
  std::vector<std::string>& ignored = reply.due.ignored;
  const bool was_heard = !reply.heard.empty();
  if (was_heard && matrix_in(reply.heard) != matrix_in(reply.due.bytes)) {
    std::ranges::replace(ignored, std::string("glyphs"), std::string("matrix"));
  }
  if (options_.is_foreign && std::ranges::count(ignored, "serial") > 0) {
    ignored.insert(ignored.end(), {"address", "global", "usb.speed", "bus.speed"});
  }
  if (!was_heard && options_.has_replies) {
    text_ += "# No whole reply was heard. This is the emulator's.\n";
  }
  std::string rest = format_bytes(was_heard ? reply.heard : reply.due.bytes);
  if (!ignored.empty()) rest += fmt::format(" ignoring {}", fmt::join(ignored, " "));
  use(reply.due.sign);
  step("expect", on_link(reply.due.connector.link, rest));
  has_expectation_ = true;
}

void CaptureWriter::use(std::size_t sign) {
  if (std::exchange(sign_in_use_, sign) != sign) step("use", signs_[sign].name);
}

void CaptureWriter::step(std::string_view keyword, std::string_view rest) {
  text_ += fmt::format("{:<8} {}\n", keyword, rest);
}

void CaptureWriter::give_out() {
  if (text_.empty()) return;
  size_ += text_.size();
  if (size_ > kLargestCapture) {
    throw Error(
        fmt::format("the capture would be over the limit of {} MiB", kLargestCapture >> 20));
  }
  output_(std::exchange(text_, {}));
}

void CaptureWriter::flush() {
  end_send();
  give_out();
}

void CaptureWriter::finish() {
  end_send();
  write_replies(true);
  for (std::size_t sign = 0; sign < signs_.size() && !options_.has_replies; ++sign) {
    // A marquee's picture needs sight, which would keep a port from checking its replies.
    if (is_marquee(sign) && has_expectation_) continue;
    const std::string checks = closing_checks(rehearsal_, sign);
    if (checks.empty()) continue;
    text_ += "\n# What the emulator is left showing\n";
    use(sign);
    follow_speed(Connector::usb(sign), kEot, std::nullopt);
    text_ += checks;
  }
  give_out();
}

bool CaptureWriter::awaits_reply() const {
  return std::ranges::any_of(lines_, [](const Line& line) { return line.replies.is_waiting(); });
}

}  // namespace signrig
