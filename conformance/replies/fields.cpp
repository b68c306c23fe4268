#include "conformance/replies/fields.h"

#include <algorithm>
#include <array>

namespace signrig::conformance {

std::span<const Field> all_fields() {
  using enum Source;
  using enum FieldKind;
  static constexpr auto kFields = std::to_array<Field>({
      {"leds", kLedQuery, kPositions, "the lit LEDs", true},
      {"leds.codes", kLedQuery, kText, "the codes of the lit LEDs", true, "leds"},
      {"flasher.running", kLedQuery, kYesNo, "whether the flasher runs"},
      {"flasher.position", kLedQuery, kNumberOrNone, "the flasher's position", true},
      {"flasher.sequence", kLedQuery, kSequence, "the flasher's sequence"},
      {"flasher.codes", kLedQuery, kText, "the flasher's codes", false, "flasher.sequence"},
      {"strober.running", kLedQuery, kYesNo, "whether the strober runs"},
      {"strober.position", kLedQuery, kNumberOrNone, "the strober's position", true},
      {"strober.sequence", kLedQuery, kSequence, "the strober's sequence"},
      {"strober.codes", kLedQuery, kText, "the strober's codes", false, "strober.sequence"},
      {"model", kSignQuery, kText, "the model letter"},
      {"address", kSignQuery, kNumberOrOff, "the bus address"},
      {"global", kSignQuery, kNumber, "the global address"},
      {"usb.speed", kSignQuery, kNumber, "the USB speed"},
      {"bus.speed", kSignQuery, kNumber, "the bus speed"},
      {"version.hardware", kSignQuery, kText, "the hardware version"},
      {"version.firmware", kSignQuery, kText, "the firmware version"},
      {"serial", kSignQuery, kText, "the serial number"},
      {"matrix.lit", kSignQuery, kNumber, "the number of lit pixels", false, kMatrixField},
      {"matrix.first", kSignQuery, kNumberOrNone, "the first lit column", false, kMatrixField},
      {"matrix.last", kSignQuery, kNumberOrNone, "the last lit column", false, kMatrixField},
      {"matrix.top", kSignQuery, kNumberOrNone, "the top lit row", false, kMatrixField},
      {"matrix.bottom", kSignQuery, kNumberOrNone, "the bottom lit row", false, kMatrixField},
      {"matrix.colours", kSignQuery, kColours, "the colours in use", false, kMatrixField},
      {"lights.leds", kSight, kPositions, "the LEDs that give light", true},
      {"lights.lit", kSight, kNumber, "the number of pixels that give light"},
  });
  return kFields;
}

const Field* find_field(std::string_view name) {
  const auto fields = all_fields();
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

}  // namespace signrig::conformance
