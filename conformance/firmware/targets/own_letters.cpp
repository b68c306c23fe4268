#include "conformance/firmware/targets/own_letters.h"

#include <cctype>
#include <map>

namespace signrig::conformance {
namespace {

// Follows what a sender puts on one link, and spots the bytes that stand for an LED.
class LedSpotter {
 public:
  LedSpotter(Link link, const Dialect& dialect) : link_(link), dialect_(&dialect) {
    if (link == Link::kBus) state_ = State::kElsewhere;
  }

  bool is_led(std::uint8_t byte) {
    if (link_ == Link::kUsb ? byte == kEot : byte >= kFirstHeader) {
      const bool has_list = (byte & 0xF0) == kListHeader || (byte & 0xF0) == kWideReplyHeader;
      state_ = has_list ? State::kCount : State::kName;
      to_skip_ = 0;
      return false;
    }
    if (link_ == Link::kBus && byte == kLiteralEscape) return false;
    if (to_skip_ > 0) {
      --to_skip_;
      return false;
    }
    switch (state_) {
      case State::kCount:
        to_skip_ = byte & dialect_->highest_address;
        state_ = State::kName;
        return false;
      case State::kName: state_ = state_after_name(byte); return false;
      case State::kOneLed: state_ = State::kElsewhere; return true;
      case State::kTimingOrList:
        state_ = State::kList;
        if (byte == '/' && dialect_->has(kFlasherTiming)) to_skip_ = kFlasherTimes;
        [[fallthrough]];
      case State::kList:
        if (byte == '$' || byte == kEsc) state_ = State::kElsewhere;
        return true;
      case State::kElsewhere: break;
    }
    return false;
  }

 private:
  enum class State { kCount, kName, kOneLed, kTimingOrList, kList, kElsewhere };

  static constexpr std::uint8_t kFirstHeader = 0x80;
  static constexpr std::uint8_t kListHeader = 0xB0;
  static constexpr std::uint8_t kWideReplyHeader = 0xF0;
  static constexpr std::uint8_t kLiteralEscape = 0x7F;

  static State state_after_name(std::uint8_t name) {
    switch (name) {
      case 'S':
      case 's':
      case 'D':
      case 'M': return State::kOneLed;
      case 'F':
      case 'f': return State::kTimingOrList;
      case 'L':
      case '*': return State::kList;
      default: return State::kElsewhere;
    }
  }

  Link link_;
  const Dialect* dialect_;
  State state_ = State::kName;
  std::size_t to_skip_ = 0;
};

std::map<char, char> substitutes(std::string_view guide, std::string_view own) {
  std::map<char, char> table;
  std::string unused;
  for (std::size_t led = 0; led < guide.size(); ++led) {
    table[guide[led]] = own[led];
    if (own.find(guide[led]) == std::string_view::npos) unused += guide[led];
  }
  // A letter that names no LED in the guide must name none on this sign either.
  for (const char letter : own) {
    if (table.contains(letter) || std::isalpha(static_cast<unsigned char>(letter)) == 0) continue;
    table[letter] = unused.back();
    unused.pop_back();
  }
  return table;
}

}  // namespace

Capture in_own_letters(Capture capture, const Identity& identity) {
  if (identity.led_letters.empty()) return capture;
  const Model model = identity.model();
  const Dialect& dialect = dialect_of(model.protocol);
  const std::map<char, char> table = substitutes(led_letters(model), identity.led_letters);
  for (SignSpec& sign : capture.signs) {
    if (sign.model == model) sign.led_letters = identity.led_letters;
  }

  std::vector<LedSpotter> usb(capture.signs.size(), {Link::kUsb, dialect});
  LedSpotter bus(Link::kBus, dialect);
  std::size_t sign = 0;
  for (Step& next : capture.steps) {
    if (const auto* use = std::get_if<step::Use>(&next.action)) sign = use->sign;
    if (std::holds_alternative<step::Power>(next.action)) usb[sign].is_led(kEot);
    auto* send = std::get_if<step::Send>(&next.action);
    if (send == nullptr || (send->link == Link::kUsb && capture.signs[sign].model != model))
      continue;
    LedSpotter& spotter = send->link == Link::kBus ? bus : usb[sign];
    for (std::uint8_t& byte : send->bytes) {
      const auto found = table.find(static_cast<char>(byte));
      if (spotter.is_led(byte) && found != table.end())
        byte = static_cast<std::uint8_t>(found->second);
    }
  }
  return capture;
}

}  // namespace signrig::conformance
