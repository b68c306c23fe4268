#include "conformance/runner/conversation.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/byte_notation.h"

namespace signrig::conformance {
namespace {

constexpr std::size_t kLongestReply = 2048;
constexpr std::size_t kLongestExcerpt = 96;
// A query's two bytes, and the first of its reply.
constexpr std::size_t kRoundTripBytes = 3;

}  // namespace

std::string excerpt(ByteView bytes) {
  if (bytes.empty()) return "nothing";
  if (bytes.size() <= kLongestExcerpt) return format_bytes(bytes);
  return fmt::format("{} ... {} ({} bytes)", format_bytes(bytes.first(kLongestExcerpt / 2)),
                     format_bytes(bytes.last(kLongestExcerpt / 4)), bytes.size());
}

BadReply bad_reply(std::string words, std::string expected, ByteView actual) {
  return {{"reply", std::move(words), std::move(expected), excerpt(actual)}};
}

Conversation::Conversation(Target& target, const Capture& capture)
    : target_(target), sent_by_(target.now()) {
  const auto add = [this](Connector at, Model model) {
    lines_.push_back({at, {at.link, dialect_of(model.protocol)}, target_.speed(at)});
  };
  for (std::size_t sign = 0; sign < capture.signs.size(); ++sign) {
    add(Connector::usb(sign), capture.signs[sign].model);
    lines_.back().settings = {.address = capture.signs[sign].address,
                              .global_address = capture.signs[sign].global_address};
  }
  add(Connector::bus(), capture.model);
}

Conversation::Line& Conversation::line_at(Connector at) {
  return at.link == Link::kBus ? lines_.back() : lines_[at.sign];
}

Time Conversation::send(Connector to, ByteView bytes) {
  Line& line = line_at(to);
  std::size_t start = 0;
  for (std::size_t at = 0; at < bytes.size() && line.is_powered; ++at) {
    const auto settings = line.spotter.take(bytes[at]);
    if (!settings || target_.speed(to) != line.sign_speed) continue;
    sent_by_ = std::max(sent_by_, target_.send(to, bytes.subspan(start, at + 1 - start)));
    start = at + 1;
    line.settings = *settings;
    follow(line, settings->usb_speed);
    follow(line_at(Connector::bus()), settings->bus_speed);
  }
  if (start < bytes.size()) sent_by_ = std::max(sent_by_, target_.send(to, bytes.subspan(start)));
  is_answered_ = false;
  return sent_by_;
}

void Conversation::follow(Line& line, Baud speed) {
  line.sign_speed = speed;
  if (!line.is_pinned) target_.set_speed(line.connector, speed);
}

void Conversation::pin_speed(Connector at, Baud speed) {
  line_at(at).is_pinned = true;
  target_.set_speed(at, speed);
}

void Conversation::set_power(std::size_t sign, bool on) {
  // A port learns that the sign has started by asking it, which takes the sign's speed.
  const Line& line = lines_[sign];
  const Baud own_speed = target_.speed(line.connector);
  target_.set_speed(line.connector, line.sign_speed);
  target_.set_power(sign, on);
  target_.set_speed(line.connector, own_speed);
  lines_[sign].is_powered = on;
  if (!on) lines_[sign].spotter.take(kEot);
}

Reply Conversation::read(Connector from, const std::string& wanted,
                         std::optional<std::size_t> length) {
  Bytes& unread = line_at(from).unread;
  const Timing timing = target_.timing();
  const std::size_t limit = length.value_or(kLongestReply);
  const Time last_chance =
      std::max(target_.now(), sent_by_) + 2 * timing.patience + target_.wire_time(from, limit);
  std::optional<Time> first_byte;
  for (;;) {
    if (!first_byte && !unread.empty()) first_byte = target_.now();
    const std::size_t end =
        length ? *length : std::ranges::find(unread, '\n') - unread.begin() + std::size_t{1};
    if (end <= std::min(unread.size(), limit)) {
      const auto past = unread.begin() + static_cast<std::ptrdiff_t>(end);
      Reply reply{{unread.begin(), past},
                  *first_byte - timing.latency - target_.wire_time(from, kRoundTripBytes)};
      unread.erase(unread.begin(), past);
      is_answered_ = true;
      return reply;
    }
    if (unread.size() >= limit || target_.now() > last_chance) {
      throw bad_reply("the reply does not end", wanted, unread);
    }
    const Bytes more = target_.receive(from, std::max(target_.now(), sent_by_) + timing.patience);
    if (more.empty()) {
      throw bad_reply(unread.empty() ? "the reply is missing" : "the reply is cut off", wanted,
                      unread);
    }
    append(unread, more);
  }
}

void Conversation::require_silence(Connector from, Time until) {
  Bytes& unread = line_at(from).unread;
  if (unread.empty()) unread = target_.receive(from, until);
  if (unread.empty()) return;
  // Gather enough of it to show what it is.
  const Time enough =
      target_.now() + target_.timing().tolerance + target_.wire_time(from, kLongestExcerpt);
  while (unread.back() != '\n' && unread.size() < kLongestReply && target_.now() < enough) {
    append(unread, target_.receive(from, enough));
  }
  throw bad_reply(fmt::format("bytes that nothing asked for arrived on {}", name_of(from.link)),
                  "nothing", unread);
}

void Conversation::require_final_silence() {
  const Timing timing = target_.timing();
  const Time until = std::max(target_.now(), sent_by_) + timing.latency +
                     timing.tolerance * (is_answered_ ? 1 : 4) / 2 +
                     target_.wire_time(Connector::usb(0), kRoundTripBytes);
  for (const Line& line : lines_) require_silence(line.connector, until);
}

}  // namespace signrig::conformance
