#include "conformance/firmware/targets/port/answers.h"

namespace signrig::conformance {

std::optional<Settings> settings_in(std::string_view reply, const Dialect& dialect) {
  const std::size_t equals = reply.find('=');
  if (equals == std::string_view::npos) return std::nullopt;
  return decode_settings(reply.substr(equals + 1, kSettingsLength), dialect);
}

}  // namespace signrig::conformance
