#include "emulator/recording/framing_lines.h"

#include <fmt/format.h>

#include <algorithm>

#include "emulator/capture/header.h"
#include "firmware-core/readerboard/state.h"

namespace signrig {
namespace {

// By a pixel's planes: red, green, blue and flash.
constexpr std::string_view kLettersOfPlanes = ".RGYBMCWkrgybmcw";

bool is_marquee(const SignSpec& sign) {
  return sign.model.device == Device::kBriteBlox;
}

std::string address_words(const SignSpec& sign) {
  return sign.address ? fmt::format("{} global {}", *sign.address, sign.global_address) : "";
}

template <typename Pixel>
std::string picture_lines(std::string_view options, int columns, int rows, Pixel pixel) {
  std::string text;
  for (int row = 0; row < rows; ++row) {
    text += "| ";
    for (int column = 0; column < columns; ++column) text += kLettersOfPlanes[pixel(column, row)];
    text += '\n';
  }
  const bool is_dark = text.find_first_not_of("| .\n") == std::string::npos;
  return fmt::format("picture  {}{}", options, is_dark ? " dark\n" : "\n" + text);
}

std::string check_positions(std::string_view field, firmware::ByteSpan leds) {
  std::string text;
  for (const std::uint8_t led : leds)
    text += led == firmware::kNoLed ? " _" : fmt::format(" {}", led);
  return fmt::format("check    {}{}\n", field, text.empty() ? " none" : text);
}

}  // namespace

std::vector<SignSpec> as_in_header(std::span<const SignSpec> signs) {
  if (signs.empty() || signs.size() > kMostSignsInCapture) {
    throw Error(fmt::format("a capture holds 1 to {} emulated signs", kMostSignsInCapture));
  }
  const auto marquee = std::ranges::find_if(signs, is_marquee);
  const Bench saved(as_native(signs), {});
  std::vector<SignSpec> plain;
  for (const SignSpec& sign : signs) {
    if (is_marquee(sign) && (sign.boards != marquee->boards || sign.sag != marquee->sag)) {
      throw Error("a capture can't hold marquees that differ in length or in sag");
    }
    const firmware::State* state = saved.unit(plain.size()).state();
    plain.push_back(
        {.name = sign.name, .model = sign.model, .boards = sign.boards, .sag = sign.sag});
    if (state == nullptr || state->settings.links.address == firmware::kBusDisabled) continue;
    plain.back().address = state->settings.links.address;
    plain.back().global_address = state->settings.links.global_address;
  }
  return plain;
}

std::vector<SignSpec> as_native(std::span<const SignSpec> signs) {
  std::vector<SignSpec> native(signs.begin(), signs.end());
  for (SignSpec& sign : native) {
    sign.image = nullptr;
    sign.fonts.clear();
  }
  return native;
}

std::string header_lines(std::span<const SignSpec> signs) {
  const auto marquee = std::ranges::find_if(signs, is_marquee);
  const SignSpec& main = marquee != signs.end() ? *marquee : signs.front();
  std::string text = fmt::format("device   {}\n", name_of(main.model.device));
  if (is_marquee(main)) {
    text += fmt::format("boards   {}{}\n", main.boards, main.sag ? " sag" : "");
  } else {
    text += fmt::format("protocol {}\n", name_of(main.model.protocol));
  }
  if (signs.size() == 1)
    return text + (main.address ? "address  " + address_words(main) + '\n' : "");
  for (const SignSpec& sign : signs) {
    text += fmt::format("sign     {} device {} protocol {}{}{}\n", sign.name,
                        name_of(sign.model.device), name_of(sign.model.protocol),
                        sign.address ? " address " : "", address_words(sign));
  }
  return text;
}

std::string closing_checks(Rehearsal& rehearsal, std::size_t sign) {
  if (!rehearsal.bench().powered(sign)) return "";
  const Unit& unit = rehearsal.bench().unit(sign);
  const firmware::State* state = unit.state();
  if (state == nullptr) {
    if (unit.next_event()) return "";
    const Appearance seen = unit.appearance();
    return picture_lines("shown", seen.columns, seen.rows,
                         [&](int x, int y) { return static_cast<int>(seen.at(x, y)); });
  }
  if (!rehearsal.is_between_commands(sign)) return "";

  const UnsteadyParts& unsteady = rehearsal.unsteady(sign);
  std::string text;
  if (unsteady.leds(*state).empty()) {
    firmware::Buffer<8> lit;
    for (std::uint8_t led = 0; led < state->dialect.led_count; ++led) {
      if (state->led_is_lit(led)) lit.push(led);
    }
    text += check_positions("leds", lit.span());
  }
  text += check_positions("flasher.sequence", state->leds.flasher().leds());
  text += check_positions("strober.sequence", state->leds.strober().leds());
  if (!state->dialect.has(firmware::kReaderboard) || unsteady.matrix_depends_on_timing())
    return text;

  const firmware::Frame& frame = state->matrix.picture();
  return text + picture_lines(unsteady.matrix_has_glyphs() ? "reported glyphs" : "reported",
                              firmware::kColumns, firmware::kRows, [&](int x, int y) {
                                int bits = 0;
                                for (int plane = 0; plane < firmware::kPlaneCount; ++plane) {
                                  bits |= (frame.planes[plane][x] >> y & 1) << plane;
                                }
                                return bits;
                              });
}

}  // namespace signrig
