#include "conformance/replies/decode.h"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "conformance/replies/settings.h"
#include "support/byte_notation.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

constexpr std::size_t kLongestSequence = 64;
constexpr char kNoLed = '_';

struct Malformed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class ReplyDecoder {
 public:
  ReplyDecoder(ByteView reply, Model model)
      : text_(as_text(reply)), model_(model), dialect_(dialect_of(model.protocol)) {}

  Observation led_status() {
    literal("L");
    lit_leds();
    literal("$F");
    sequence("flasher");
    literal("$S");
    sequence("strober");
    literal("$\n");
    return finish();
  }

  Observation sign_status() {
    literal("Q");
    result_.fields["model"] = one_of("CMLB", "a model letter");
    literal("=");
    settings();
    literal("$V");
    text_field("version.hardware");
    literal("$R");
    text_field("version.firmware");
    literal("$S");
    text_field("serial");
    literal("$");
    if (plane_count(model_) > 0) matrix();
    literal("\n");
    return finish();
  }

 private:
  [[noreturn]] void reject(std::string_view wanted, std::size_t length = 1) const {
    const std::string found =
        at_ < text_.size() ? format_bytes(as_bytes(text_.substr(at_, length))) : "the end";
    throw Malformed(fmt::format("at offset {}, expected {} but found {}", at_, wanted, found));
  }

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  bool next_is_in(std::string_view letters) const {
    return letters.find(peek()) != std::string_view::npos;
  }

  char one_of(std::string_view letters, std::string_view wanted) {
    if (!next_is_in(letters)) reject(wanted);
    return text_[at_++];
  }

  void literal(std::string_view wanted) {
    for (const char letter : wanted) {
      if (peek() != letter) reject(format_bytes(as_bytes({&letter, 1})));
      ++at_;
    }
  }

  Observation finish() {
    if (at_ < text_.size()) reject("the end");
    return std::move(result_);
  }

  void lit_leds() {
    const std::string_view letters = led_letters(model_);
    std::vector<std::string> lit;
    std::string codes;
    for (std::size_t led = 0; led < letters.size(); ++led) {
      const std::string allowed{kNoLed, letters[led], static_cast<char>('0' + led)};
      codes += one_of(allowed, fmt::format("_, {0} or {1} for L{1}", letters[led], led));
      if (codes.back() != kNoLed) lit.push_back(std::to_string(led));
    }
    result_.fields["leds"] = spell_list(lit);
    result_.fields["leds.codes"] = codes;
  }

  std::string sequence_step(const std::string& unit) {
    const std::size_t led = led_letters(model_).find(peek());
    if (led == std::string_view::npos) return {one_of("_0123456789", "an LED code of the " + unit)};
    ++at_;
    return std::to_string(led);
  }

  void sequence(const std::string& unit) {
    auto& fields = result_.fields;
    fields[unit + ".running"] = one_of("RS", "R or S for the " + unit) == 'R' ? "yes" : "no";
    std::vector<std::string> steps;
    // The sign for "no sequence" is also a position's code.
    if (peek() == dialect_.no_sequence && peek(1) != '@') {
      ++at_;
      fields[unit + ".position"] = "none";
      fields[unit + ".codes"] = "";
    } else {
      const std::size_t position_at = at_;
      const auto position = decode_integer(peek(), kLongestSequence - 1);
      if (!position) reject("the position of the " + unit);
      ++at_;
      literal("@");
      const std::size_t start = at_;
      do {
        steps.push_back(sequence_step(unit));
      } while (peek() != '$' && steps.size() < kLongestSequence);
      fields[unit + ".position"] = std::to_string(*position);
      fields[unit + ".codes"] = text_.substr(start, at_ - start);
      if (std::cmp_greater_equal(*position, steps.size())) {
        at_ = position_at;
        reject(fmt::format("a position within the {}'s {} steps", unit, steps.size()));
      }
    }
    fields[unit + ".sequence"] = spell_list(steps);
  }

  void settings() {
    const auto found = decode_settings(text_.substr(at_, kSettingsLength), dialect_);
    if (!found) reject("an address, two speed codes and a global address", kSettingsLength);
    at_ += kSettingsLength;
    result_.fields["address"] = found->address ? std::to_string(*found->address) : "off";
    result_.fields["usb.speed"] = std::to_string(found->usb_speed);
    result_.fields["bus.speed"] = std::to_string(found->bus_speed);
    result_.fields["global"] = std::to_string(found->global_address);
  }

  void text_field(const std::string& name) {
    const std::size_t start = at_;
    while (at_ < text_.size() && !next_is_in("$\n")) ++at_;
    result_.fields[name] = text_.substr(start, at_ - start);
  }

  void matrix() {
    Picture picture = filled_picture(kDarkPixel);
    for (int plane = 0; plane < plane_count(model_); ++plane) {
      literal(plane == 0 ? "M" : "$");
      for (std::size_t column = 0; column < kMatrixColumns; ++column, at_ += 2) {
        const std::string_view pair = text_.substr(at_, 2);
        const auto bits = pair.size() == 2 ? parse_number(pair, 16) : std::nullopt;
        if (!bits) {
          reject(fmt::format("two hex digits for column {} of plane {}", column, plane + 1), 2);
        }
        for (std::size_t row = 0; row < kMatrixRows; ++row) {
          char& pixel = picture[row][column];
          if ((*bits >> row & 1) != 0)
            pixel = kPixelLetters[kPixelLetters.find(pixel) | 1U << plane];
        }
      }
    }
    set_matrix(result_, std::move(picture));
  }

  std::string_view text_;
  Model model_;
  const Dialect& dialect_;
  std::size_t at_ = 0;
  Observation result_;
};

}  // namespace

std::optional<Source> query_answered(ByteView reply) {
  if (as_text(reply).starts_with('L')) return Source::kLedQuery;
  if (as_text(reply).starts_with('Q')) return Source::kSignQuery;
  return std::nullopt;
}

ByteView query_command(Source query) {
  return as_bytes(query == Source::kLedQuery ? "?\4" : "Q\4");
}

Decoded decode_reply(ByteView reply, Source query, Model model) {
  ReplyDecoder decoder(reply, model);
  try {
    return {query == Source::kLedQuery ? decoder.led_status() : decoder.sign_status(), {}};
  } catch (const Malformed& malformed) {
    return {{}, malformed.what()};
  }
}

}  // namespace signrig::conformance
