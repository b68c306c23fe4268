// What this firmware says about itself. All three strings are in flash.
#pragma once

#include <stdint.h>

#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {

const uint8_t kHardwareVersion[] SIGNRIG_FLASH = "3.2.2";
const uint8_t kFirmwareVersion[] SIGNRIG_FLASH = "0.1.0";

// For the revisions that can't store one. The numbers up to 299 are the designer's own.
const uint8_t kBuiltInSerial[] SIGNRIG_FLASH = "RIG001";

}  // namespace firmware
}  // namespace signrig
