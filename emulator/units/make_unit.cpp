#include "emulator/units/make_unit.h"

#include "emulator/units/core_unit.h"

namespace signrig {

std::unique_ptr<Unit> make_unit(const SignSpec& spec) {
  return std::make_unique<CoreUnit>(spec);
}

}  // namespace signrig
