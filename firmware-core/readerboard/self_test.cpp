#include "firmware-core/readerboard/self_test.h"

#include "firmware-core/base/ascii.h"
#include "firmware-core/base/flash.h"
#include "firmware-core/readerboard/identity.h"

namespace signrig {
namespace firmware {
namespace {

using BannerText = Buffer<72>;

constexpr uint8_t kBannerCount = 5;
constexpr uint16_t kLampTime = 500;
constexpr uint16_t kBannerTime = 1000;
constexpr uint8_t kBannerFont = 1;
constexpr uint8_t kBannerColour = 1 << kGreenPlane;

const uint8_t kLampColours[] SIGNRIG_FLASH = {1 << kRedPlane, 1 << kGreenPlane, 1 << kBluePlane,
                                              kWhiteColour};

const uint8_t kBannerLabels[kBannerCount][8] SIGNRIG_FLASH = {"SignRig", "v", "S/N ", "USB ",
                                                              "Bus "};
const uint8_t kBannerNone[] SIGNRIG_FLASH = "none";

void append_flash(BannerText& text, const uint8_t* string) {
  while (const uint8_t character = from_flash(*string++)) text.push(character);
}

void append_decimal(BannerText& text, uint32_t number) {
  if (number >= 10) append_decimal(text, number / 10);
  text.push(encode_number(static_cast<uint8_t>(number % 10)));
}

// The name, the version, the serial number, the speed or the address.
void append_banner(BannerText& text, uint8_t banner, const Settings& settings) {
  append_flash(text, kBannerLabels[banner]);
  switch (banner) {
    case 1: append_flash(text, kFirmwareVersion); break;
    case 2:
      for (const uint8_t character : settings.serial.span()) text.push(character);
      if (settings.serial.size() == 0) append_flash(text, kBannerNone);
      break;
    case 3: append_decimal(text, baud_of(settings.links.usb_speed)); break;
    case 4:
      if (settings.links.address == kBusDisabled) {
        append_flash(text, kBannerNone);
      } else {
        append_decimal(text, settings.links.address);
      }
      break;
    default: break;
  }
}

}  // namespace

void SelfTest::start(Kind kind, Millis now) {
  kind_ = kind;
  page_ = 0;
  if (!has_the_key()) {
    timer_.start(now, show_page());
    return;
  }
  BannerText text;
  for (uint8_t banner = 0; banner < kBannerCount; ++banner) {
    append_banner(text, banner, settings_);
    text.push(' ');
  }
  morse_.send(text.span(), 0, now);
}

void SelfTest::stop() {
  if (has_the_key()) morse_.stop();
  kind_ = Kind::kLamps;
  timer_.stop();
  matrix_.uncover();
}

void SelfTest::advance(Millis now) {
  while (timer_.expired(now)) {
    if (++page_ < (kind_ == Kind::kLamps ? sizeof kLampColours : kBannerCount)) {
      timer_.extend(show_page());
    } else {
      stop();
    }
  }
}

// Returns how long the page stays.
uint16_t SelfTest::show_page() {
  if (kind_ == Kind::kLamps) {
    matrix_.cover([this](Frame& frame) {
      for (uint8_t x = 0; x < kColumns; ++x) frame.paint(x, 0xFF, from_flash(kLampColours[page_]));
    });
    return kLampTime;
  }
  matrix_.cover([this](Frame& frame) {
    BannerText text;
    append_banner(text, page_, settings_);
    draw_text(frame, matrix_.fonts(), text.span(), {0, kBannerFont, kBannerColour},
              Alignment::kCentre, false);
  });
  return kBannerTime;
}

}  // namespace firmware
}  // namespace signrig
