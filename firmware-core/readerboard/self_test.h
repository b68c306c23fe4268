// The lamp test and the banners: pages that cover the matrix for a while, and change nothing.
#pragma once

#include <stdint.h>

#include "firmware-core/base/buffer.h"
#include "firmware-core/base/time.h"
#include "firmware-core/matrix/matrix.h"
#include "firmware-core/settings/settings.h"

namespace signrig {
namespace firmware {

constexpr uint8_t kBannerCount = 5;

using BannerText = Buffer<72>;

// Adds one banner to the text: the name, the version, the serial number, the speed or the address.
void append_banner(BannerText& text, uint8_t banner, const Settings& settings);

class SelfTest {
 public:
  enum class Kind : uint8_t { kLamps, kBanners };

  // The matrix and the settings must outlive it.
  SelfTest(Matrix& matrix, const Settings& settings) : matrix_(matrix), settings_(settings) {}

  void start(Kind kind, Millis now);
  void stop();

  void advance(Millis now);
  Millis idle_time(Millis now) const { return timer_.remaining(now); }

  bool lights_every_led() const { return timer_.running() && kind_ == Kind::kLamps; }

 private:
  uint16_t show_page();

  Matrix& matrix_;
  const Settings& settings_;
  Timer timer_;
  Kind kind_ = Kind::kLamps;
  uint8_t page_ = 0;
};

}  // namespace firmware
}  // namespace signrig
