#include "conformance/firmware/replies/mismatch.h"

#include <algorithm>

namespace signrig::conformance {

std::size_t ReplyFault::offset() const {
  if (malformation) return malformation->offset;
  return std::ranges::mismatch(actual, expected.bytes).in1 - actual.begin();
}

std::string_view field_of(const Difference& difference) {
  if (const auto* wrong = std::get_if<WrongValue>(&difference)) return wrong->field->name;
  if (const auto* same = std::get_if<NoChange>(&difference); same && !same->fields.empty()) {
    return same->fields.front();
  }
  return std::holds_alternative<FirmwareFault>(difference) ? kFirmwareField : kReplyField;
}

std::size_t PictureDifference::wrong_pixels() const {
  std::size_t count = 0;
  for (const std::string& row : marks) count += std::ranges::count(row, kWrongPixel);
  return count;
}

}  // namespace signrig::conformance
