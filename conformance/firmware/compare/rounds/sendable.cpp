#include "conformance/firmware/compare/rounds/sendable.h"

#include <algorithm>

#include "conformance/firmware/replies/marquee.h"

namespace signrig::conformance {
namespace {

using namespace std::chrono_literals;

Duration deaf_time(std::uint8_t code) {
  if (code == marquee::kFindAddresses) return 1500ms;
  if (code == marquee::kEraseEeprom) return 1900ms;
  if (code >= marquee::kAskVersion && code < marquee::kReservedCommand) return 800ms;
  const bool shows_speed = code >= marquee::kFirstSpeedCommand && code < marquee::kAskVersion;
  return shows_speed || std::ranges::count(marquee::kEepromCommands, code) > 0 ? 200ms : 0ms;
}

bool is_safe_for_chips(ByteView bytes, bool may_write_eeprom) {
  return std::ranges::none_of(marquee::commands_in(bytes), [&](std::uint8_t code) {
    const bool changes_speed = code > marquee::kFirstSpeedCommand &&
                               code < marquee::kFirstSpeedCommand + marquee::kSpeeds.size();
    return changes_speed ||
           (!may_write_eeprom && std::ranges::count(marquee::kEepromCommands, code) > 0);
  });
}

// A faulty sign may take any `=` for a command, and may be lax about the bytes around the speeds.
bool is_safe_for_sign(std::string_view text, bool may_write_eeprom) {
  constexpr std::string_view kOtherSpeeds = "012346789ABCabc";
  for (std::size_t at = text.find('='); at != std::string_view::npos; at = text.find('=', at + 1)) {
    if (!may_write_eeprom) return false;
    const std::string_view codes = text.substr(at + 1, 3);
    if (!codes.starts_with('#') && codes.find_first_of(kOtherSpeeds, 1) != std::string_view::npos)
      return false;
  }
  return true;
}

}  // namespace

bool is_safe_stream(ByteView bytes, Model model, bool may_write_eeprom) {
  return model.device == Device::kBriteBlox ? is_safe_for_chips(bytes, may_write_eeprom)
                                            : is_safe_for_sign(as_text(bytes), may_write_eeprom);
}

Duration deaf_time_after(ByteView bytes, std::size_t count) {
  Duration longest{};
  std::string controls;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] < marquee::kFirstAddress) continue;
    if (at + count >= bytes.size() && controls.ends_with(as_text(marquee::kPassword)))
      longest = std::max(longest, deaf_time(bytes[at]));
    controls += static_cast<char>(bytes[at]);
  }
  return longest;
}

}  // namespace signrig::conformance
