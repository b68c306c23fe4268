#include "emulator/units/make_unit.h"

#include "emulator/avr/image_unit.h"
#include "emulator/units/core_unit.h"
#include "emulator/units/marquee_unit.h"

namespace signrig {

std::unique_ptr<Unit> make_unit(const SignSpec& spec) {
  check_sign(spec);
  if (spec.image) return make_image_unit(spec);
  if (spec.model.device == Device::kBriteBlox) return std::make_unique<MarqueeUnit>(spec);
  return std::make_unique<CoreUnit>(spec);
}

}  // namespace signrig
