#include "conformance/senders/watch/expected_text.h"

#include <algorithm>
#include <array>

#include "conformance/firmware/replies/judge.h"
#include "emulator/bench/bench.h"
#include "emulator/capture/dialect.h"
#include "emulator/devices/core/make_core.h"
#include "emulator/traffic/json/commands.h"
#include "support/error.h"

namespace signrig::conformance::watch {
namespace {

constexpr std::uint8_t kFontsToTry = 3;

Picture draw_text(const SignSpec& sign, const std::string& utf8, std::uint8_t font,
                  char alignment) {
  // On the native core, whatever the sign runs.
  const SignSpec native{.model = sign.model, .fonts = sign.fonts};
  Bench bench(std::span(&native, 1), {}, make_core);
  const std::array<gateway::Request, 2> requests{
      {{.action = gateway::Action::kFont, .value = font},
       {.action = gateway::Action::kText,
        .alignment = static_cast<std::uint8_t>(alignment),
        .text = utf8}}};
  for (const gateway::Request& request : requests) {
    for (Bytes& command : gateway::encode_commands(request, sign.model, font)) {
      append(command, as_bytes(dialect_of(sign.model.protocol).terminator));
      bench.send(Connector::usb(0), command, std::nullopt);
    }
  }
  bench.advance_to(bench.now());
  Picture picture = observe(bench.unit(0).appearance()).matrix;
  for (std::string& row : picture) {
    std::ranges::replace_if(
        row, [](char pixel) { return pixel != kDarkPixel; }, kAnyLitPixel);
  }
  return picture;
}

struct LitColumns {
  std::size_t first = std::string::npos;
  std::size_t end = 0;
};

LitColumns lit_columns(const Picture& picture) {
  LitColumns lit;
  for (const std::string& row : picture) {
    lit.first = std::min(lit.first, row.find_first_not_of(kDarkPixel));
    lit.end = std::max(lit.end, row.find_last_not_of(kDarkPixel) + 1);
  }
  lit.first = std::min(lit.first, lit.end);
  return lit;
}

// As near to that column as it fits.
Picture moved_to(Picture picture, std::size_t column) {
  const auto [first, end] = lit_columns(picture);
  for (std::string& row : picture) {
    const std::string lit = row.substr(first, end - first);
    std::ranges::fill(row, kDarkPixel);
    row.replace(std::min(column, row.size() - lit.size()), lit.size(), lit);
  }
  return picture;
}

std::size_t wrong_pixels(const Mismatch& mismatch) {
  return mismatch.picture ? mismatch.picture->wrong_pixels() : 0;
}

}  // namespace

ExpectedText::ExpectedText(const std::string& utf8, const SignSpec& sign)
    : device_(sign.model.device) {
  if (!gateway::has_command_for({.action = gateway::Action::kText}, sign.model))
    throw Error("a " + signrig::name_of(sign.model) + " draws no text");
  std::string first_refusal;
  for (std::uint8_t font = 0; font < kFontsToTry; ++font) {
    try {
      // The alignment decides which part of a long text is cut off.
      for (const char alignment : {'<', '^', '>'})
        drawings_.push_back(draw_text(sign, utf8, font, alignment));
    } catch (const Error& error) {
      if (first_refusal.empty()) first_refusal = error.what();
    }
  }
  if (drawings_.empty()) throw Error(first_refusal);
}

Mismatch ExpectedText::judge(const Picture& shown) const {
  const std::size_t column = lit_columns(shown).first;
  std::vector<Mismatch> mismatches;
  mismatches.reserve(drawings_.size());
  for (const Picture& drawing : drawings_) {
    mismatches.push_back(
        judge_picture(moved_to(drawing, column), shown, device_, PictureSource::kShown));
  }
  return *std::ranges::min_element(mismatches, {}, wrong_pixels);
}

}  // namespace signrig::conformance::watch
