// The lamp test and the banners: they show for a while, and change nothing that is reported.
#pragma once

#include <stdint.h>

#include "firmware-core/base/time.h"
#include "firmware-core/matrix/matrix.h"
#include "firmware-core/settings/settings.h"
#include "firmware-core/signals/morse.h"

namespace signrig {
namespace firmware {

class SelfTest {
 public:
  enum class Kind : uint8_t { kLamps, kBanners, kBannersInMorse };

  // All three must outlive it.
  SelfTest(Matrix& matrix, Morse& morse, const Settings& settings)
      : matrix_(matrix), morse_(morse), settings_(settings) {}

  void start(Kind kind, Millis now);
  void stop();

  void advance(Millis now);
  Millis idle_time(Millis now) const { return timer_.remaining(now); }

  bool lights_every_led() const { return timer_.running() && kind_ == Kind::kLamps; }
  // Whether any Morse that is being sent is the banners.
  bool has_the_key() const { return kind_ == Kind::kBannersInMorse; }

 private:
  uint16_t show_page();

  Matrix& matrix_;
  Morse& morse_;
  const Settings& settings_;
  Timer timer_;
  Kind kind_ = Kind::kLamps;
  uint8_t page_ = 0;
};

}  // namespace firmware
}  // namespace signrig
