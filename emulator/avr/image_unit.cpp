#include "emulator/avr/image_unit.h"

#include "emulator/avr/boards/image_marquee_unit.h"
#include "emulator/avr/boards/mega_unit.h"
#include "emulator/avr/bring_up.h"

namespace signrig {

std::unique_ptr<ImageUnit> make_image_unit(const SignSpec& spec) {
  if (spec.model.device == Device::kBriteBlox) return std::make_unique<avr::ImageMarqueeUnit>(spec);
  auto unit = std::make_unique<avr::MegaUnit>(spec);
  if (spec.address) unit->eeprom() = avr::eeprom_with_address(spec);
  return unit;
}

}  // namespace signrig
