#include "firmware-core/signals/morse.h"

#include "firmware-core/base/ascii.h"
#include "firmware-core/base/flash.h"

namespace signrig {
namespace firmware {
namespace {

constexpr uint16_t kDotTime = 92;
constexpr uint16_t kDashTime = 277;
constexpr uint16_t kSoundGap = 92;
constexpr uint16_t kLightGap = 184;
constexpr uint16_t kLetterGap = 1443;
constexpr uint16_t kWordGap = 3367;

constexpr uint8_t kSignOff = 0x03;  // SK

// Elements from the lowest bit up, 1 for a dash, with one more 1 above the last.
constexpr uint16_t kNoElements = 1;
constexpr uint16_t keyed(const char* elements) {
  return *elements == '\0' ? kNoElements
                           : static_cast<uint16_t>(keyed(elements + 1) << 1 | (*elements == '-'));
}

struct MorseCharacter {
  uint8_t character;
  uint16_t elements;
};

// clang-format off
constexpr MorseCharacter kAlphabet[] SIGNRIG_FLASH = {
    {'A', keyed(".-")},      {'B', keyed("-...")},    {'C', keyed("-.-.")},    {'D', keyed("-..")},
    {'E', keyed(".")},       {'F', keyed("..-.")},    {'G', keyed("--.")},     {'H', keyed("....")},
    {'I', keyed("..")},      {'J', keyed(".---")},    {'K', keyed("-.-")},     {'L', keyed(".-..")},
    {'M', keyed("--")},      {'N', keyed("-.")},      {'O', keyed("---")},     {'P', keyed(".--.")},
    {'Q', keyed("--.-")},    {'R', keyed(".-.")},     {'S', keyed("...")},     {'T', keyed("-")},
    {'U', keyed("..-")},     {'V', keyed("...-")},    {'W', keyed(".--")},     {'X', keyed("-..-")},
    {'Y', keyed("-.--")},    {'Z', keyed("--..")},    {'0', keyed("-----")},   {'1', keyed(".----")},
    {'2', keyed("..---")},   {'3', keyed("...--")},   {'4', keyed("....-")},   {'5', keyed(".....")},
    {'6', keyed("-....")},   {'7', keyed("--...")},   {'8', keyed("---..")},   {'9', keyed("----.")},
    {'!', keyed("-.-.--")},  {'"', keyed(".-..-.")},  {'$', keyed("...-..-")}, {'&', keyed(".-...")},
    {'\'', keyed(".----.")}, {'(', keyed("-.--.")},   {')', keyed("-.--.-")},  {'+', keyed(".-.-.")},
    {',', keyed("--..--")},  {'-', keyed("-....-")},  {'.', keyed(".-.-.-")},  {'/', keyed("-..-.")},
    {':', keyed("---...")},  {';', keyed("-.-.-.")},  {'?', keyed("..--..")},  {'@', keyed(".--.-.")},
    {'_', keyed("..--.-")},
    {0x02, keyed(".-.-.")},      // AR
    {0x03, keyed("...-.-")},     // SK
    {0x06, keyed("...-.")},      // VE
    {0x07, keyed("-.-.-")},      // KA
    {0x11, keyed("...---...")},  // SOS
    {0x12, keyed("-..-..-..")},  // DDD
    {0x13, keyed(".-...")},      // AS
    {0x1E, keyed("-...-")},      // BT
    {0x7F, keyed("........")},   // HH
};
// clang-format on

uint16_t elements_of(uint8_t character) {
  character = to_upper(character);
  for (const MorseCharacter& entry : kAlphabet) {
    if (from_flash(entry.character) == character) return from_flash(entry.elements);
  }
  return kNoElements;
}

}  // namespace

bool is_morse_character(uint8_t character) {
  return character == ' ' || elements_of(character) != kNoElements;
}

void Morse::send(ByteSpan text, uint8_t led, Millis now) {
  text_.assign(text);
  text_.push(kSignOff);
  next_ = 0;
  led_ = led;
  load_character();
  timer_.start(now, press_key());
}

void Morse::advance(Millis now) {
  while (timer_.expired(now)) timer_.extend(key_is_down_ ? release_key() : press_key());
}

// Returns whether a new word starts. There is always a character to find: the text ends in SK.
bool Morse::load_character() {
  const uint16_t first = next_;
  do {
    elements_ = elements_of(text_[next_++]);
  } while (elements_ == kNoElements);
  return next_ > first + 1;
}

// Both of these return how long the key stays as they leave it.
uint16_t Morse::press_key() {
  const bool dash = (elements_ & 1) != 0;
  elements_ >>= 1;
  key_is_down_ = true;
  return dash ? kDashTime : kDotTime;
}

uint16_t Morse::release_key() {
  key_is_down_ = false;
  if (elements_ != kNoElements) return led_ == kNoLed ? kSoundGap : kLightGap;
  if (next_ < text_.size()) return load_character() ? kWordGap : kLetterGap;
  stop();
  return 0;
}

}  // namespace firmware
}  // namespace signrig
