#include "firmware-core/signals/tune.h"

#include <cmath>

#include "support/tests/catch.h"

namespace signrig::firmware {

TEST_CASE("Every pitch is equal temperament from A4 = 440, to the nearest hertz") {
  constexpr int kA4 = 4 * 12 + 9;
  for (uint8_t pitch = kLowestPitch; pitch <= kHighestPitch; ++pitch) {
    CHECK(hertz_of(pitch) == std::lround(440 * std::exp2((pitch - kA4) / 12.0)));
  }
}

}  // namespace signrig::firmware
