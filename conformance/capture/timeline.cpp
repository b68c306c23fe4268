#include "conformance/capture/timeline.h"

#include <fmt/core.h>

#include <algorithm>

namespace signrig::conformance {
namespace {

// How many queries these bytes are; 0 if they hold anything else.
std::size_t count_queries(ByteView bytes) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] == kEot) continue;
    const bool is_ended = at + 1 < bytes.size() && bytes[at + 1] == kEot;
    if (!is_ended || (bytes[at] != '?' && bytes[at] != 'Q')) return 0;
    ++count;
  }
  return count;
}

bool expects_usb(const Step& next) {
  const auto* expect = std::get_if<step::Expect>(&next.action);
  return expect != nullptr && expect->link == Link::kUsb;
}

template <typename... Kinds>
bool is_any_of(const Action& action) {
  return (std::holds_alternative<Kinds>(action) || ...);
}

void mark_observers(std::span<Step> steps) {
  bool between_commands = true;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    Action& action = steps[at].action;
    if (is_any_of<step::Check, step::CheckPicture, step::Remember, step::Recall>(action)) {
      steps[at].observes = true;
    }
    auto* send = std::get_if<step::Send>(&action);
    if (send == nullptr || send->link != Link::kUsb || send->bytes.empty()) continue;
    const std::size_t queries = between_commands ? count_queries(send->bytes) : 0;
    between_commands = send->bytes.back() == kEot;
    send->is_command = queries == 0;
    if (queries > 0 && at + queries < steps.size() &&
        std::ranges::all_of(steps.subspan(at + 1, queries), expects_usb)) {
      for (Step& part : steps.subspan(at, queries + 1)) part.observes = true;
    }
  }
}

void check_windows(std::span<const Step> steps) {
  Duration since_command{};
  for (const Step& next : steps) {
    const auto* send = std::get_if<step::Send>(&next.action);
    if ((send != nullptr && send->is_command) || is_any_of<step::Power>(next.action)) {
      since_command = {};
    } else if (const auto* wait = std::get_if<step::Wait>(&next.action)) {
      since_command += wait->length;
    } else if (const auto* silence = std::get_if<step::Silence>(&next.action)) {
      since_command += silence->length;
    } else if (const auto* during = std::get_if<step::During>(&next.action)) {
      if (during->from < since_command) {
        throw Error(next.where,
                    fmt::format("by this line, {} ms have passed since the last command",
                                since_command.count()));
      }
      since_command = during->to - Duration(1);
    }
  }
}

}  // namespace

void settle_timeline(std::span<Step> steps) {
  mark_observers(steps);
  check_windows(steps);
}

}  // namespace signrig::conformance
