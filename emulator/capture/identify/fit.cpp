#include "emulator/capture/identify/fit.h"

#include <algorithm>
#include <set>
#include <utility>

#include "emulator/capture/dialect.h"
#include "support/byte_notation.h"
#include "support/text.h"

namespace signrig {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kSettingsCodes = 4;
constexpr std::size_t kHardwareCodes = 2;  // For the EEPROM and the speaker.

std::string_view after(std::string_view text, std::string_view marker) {
  const std::size_t at = text.find(marker);
  return at == kNowhere ? "" : text.substr(at + marker.size());
}

std::string_view model_letter(Device device) {
  constexpr std::string_view kLetters = "CMLB?";  // In the order of Device.
  return kLetters.substr(static_cast<std::size_t>(device), 1);
}

class FitFinder {
 public:
  explicit FitFinder(Model model) : model_(model), dialect_(dialect_of(model.protocol)) {}

  std::vector<Misfit> compare(const Replies& replies) {
    if (const auto reply = begin('?', replies.leds, kHasLedQuery))
      compare_leds(*reply, answer_in(replies.status, 'Q').has_value());
    if (const auto reply = begin('Q', replies.status, kHasSignQuery)) compare_status(*reply);
    return std::move(misfits_);
  }

 private:
  void require(bool fits, std::string_view part, std::string found, std::string expected) {
    if (!fits) misfits_.push_back({query_, part, std::move(found), std::move(expected)});
  }
  void same_text(std::string_view part, std::string_view found, std::string_view expected) {
    const auto spell = [](std::string_view text) {
      return text.empty() ? "missing" : format_bytes(as_bytes(text));
    };
    require(found == expected, part, spell(found), spell(expected));
  }
  void same_count(std::string_view part, std::size_t found, std::size_t expected) {
    require(found == expected, part, std::to_string(found), std::to_string(expected));
  }
  void same_presence(std::string_view part, bool found, bool expected) {
    require(found == expected, part, found ? "there" : "missing", expected ? "there" : "missing");
  }

  void of_kind(const auto& compare_part) {
    const std::size_t before = misfits_.size();
    compare_part();
    if (misfits_.size() > before) misfits_.back().is_of_kind = true;
  }

  // The reply without its newline, if there are both one and a form to compare it with.
  std::optional<std::string> begin(char query, std::string_view heard, Trait trait) {
    query_ = query;
    std::optional<std::string> reply = answer_in(heard, query);
    of_kind([&] {
      if (reply || heard.empty())
        return same_presence("the reply", reply.has_value(), dialect_.has(trait));
      require(!dialect_.has(trait), "the reply", "something else", "a status");
    });
    if (!reply || !dialect_.has(trait)) return std::nullopt;
    same_presence("the final newline", reply->ends_with('\n'), true);
    if (reply->ends_with('\n')) reply->pop_back();
    return reply;
  }

  void compare_leds(std::string_view reply, bool has_status) {
    const LedStatusForm& form = dialect_.status;
    const bool has_ends = reply.find('$') != kNowhere;
    of_kind([&] { same_text("the end of each part", has_ends ? "$" : "", form.part_end); });

    std::string_view codes = led_codes_in(reply);
    const std::string_view flasher = after(reply.substr(1 + codes.size()), "F");
    const std::size_t leds = led_letters(model_).size();
    // A 0 is also the code of L0, where that is lit. That is too rare to believe without Q.
    const bool has_version =
        has_ends && codes.starts_with('0') &&
        (!dialect_.reply_version.empty() || codes.size() > leds || !has_status);
    same_text("the version", codes.substr(0, has_version ? 1 : 0), dialect_.reply_version);
    if (has_version) codes.remove_prefix(1);
    same_count("the number of LEDs", codes.size(), leds);

    if (has_ends != form.has_letters || flasher.starts_with('/') || flasher.size() < 2) return;
    const std::string_view flags = form.running_or_not;
    require(flags.find(flasher[0]) != kNowhere, "the flasher's state",
            format_bytes(as_bytes(flasher.substr(0, 1))),
            "one of " + format_bytes(as_bytes(flags)));
    if (flasher.substr(2, 1) != "@")
      same_text("the code for no sequence", flasher.substr(1, 1), {&form.no_sequence, 1});
  }

  void compare_status(std::string_view reply) {
    const bool is_long = dialect_.has(kLongStatus);
    const std::string_view opening = reply.substr(1, reply.find_first_of("=$") - 1);
    const std::size_t letter_at = opening.empty() ? 0 : opening.size() - 1;
    same_text("the version", opening.substr(0, letter_at), dialect_.reply_version);
    same_text("the model's letter", opening.substr(letter_at), model_letter(model_.device));

    const std::string settings = text_after(reply, "=");
    same_count("the number of codes after =", settings.size(),
               kSettingsCodes + (is_long ? kHardwareCodes : 0));
    if (settings.size() >= kSettingsCodes) compare_settings(settings);

    const std::string_view rest = after(after(reply, "$S"), "$");
    same_presence("the status of the LEDs", rest.starts_with('L'), is_long);
    same_presence("the list of dimmer levels", rest.find("$D") != kNowhere, is_long);

    const std::size_t matrix_at = reply.rfind("$M");
    std::string_view matrix = matrix_at == kNowhere ? "" : reply.substr(matrix_at + 2);
    const int colours = colour_planes(model_.device);
    if (colours > 0 && !matrix.empty())
      same_presence("a $ after the last plane", matrix.ends_with('$'), is_long);
    if (matrix.ends_with('$')) matrix.remove_suffix(1);
    same_count("the number of planes", matrix.empty() ? 0 : split(matrix, '$').size(),
               colours + (colours > 0 && dialect_.has(kFlashPlane) ? 1 : 0));
  }

  void compare_settings(std::string_view codes) {
    if (!decode_integer(codes[0], dialect_.highest_address))
      same_text("the code for a bus that is off", codes.substr(0, 1), {&dialect_.bus_off, 1});
    const std::string_view speeds = codes.substr(1, 2);
    require(speeds.find_first_not_of(kSpeedCodes) == kNowhere, "the pair of speeds",
            format_bytes(as_bytes(speeds)), "two speed codes");
    require(decode_integer(codes[3], kHighestGlobalAddress).has_value(), "the global address",
            format_bytes(as_bytes(codes.substr(3, 1))), "the code of one");
  }

  Model model_;
  const Dialect& dialect_;
  char query_ = '?';
  std::vector<Misfit> misfits_;
};

}  // namespace

std::optional<std::string> answer_in(std::string_view line, char query) {
  // Either reply may hold the other's letter further on.
  const std::size_t start = line.find_first_of("LQ");
  if (start == kNowhere || line[start] != (query == '?' ? 'L' : 'Q') ||
      line.find_first_of("$F", start) == kNowhere) {
    return std::nullopt;
  }
  return std::string(line.substr(start));
}

std::string text_after(std::string_view reply, std::string_view marker) {
  reply = after(reply, marker);
  return std::string(reply.substr(0, reply.find_first_of("$\n")));
}

std::string_view led_codes_in(std::string_view reply) {
  reply = after(reply, "L");
  return reply.substr(0, reply.find(reply.find('$') == kNowhere ? 'F' : '$'));
}

bool are_from_a_sign(const Replies& replies) {
  const std::string leds = answer_in(replies.leds, '?').value_or("");
  const std::string_view codes = led_codes_in(leds);
  const bool has_digits = !codes.empty() && codes.find_first_not_of("01") == kNowhere;
  const bool has_parts = after(leds, "$F").find("$S") != kNowhere;
  const std::string status = answer_in(replies.status, 'Q').value_or("");
  return has_digits || has_parts || after(status, "=").find("$V") != kNowhere;
}

std::vector<Misfit> misfits(const Replies& replies, Model model) {
  return FitFinder(model).compare(replies);
}

std::pair<std::size_t, std::size_t> distance_from(const Replies& replies, Model model) {
  const std::vector<Misfit> found = misfits(replies, model);
  return {std::ranges::count_if(found, &Misfit::is_of_kind), found.size()};
}

std::vector<Model> nearest_models(const Replies& replies, std::span<const Model> candidates) {
  const auto distance = [&replies](Model model) {
    std::set<char> queries;
    for (const Misfit& misfit : misfits(replies, model)) queries.insert(misfit.query);
    return std::pair(queries.size(), distance_from(replies, model));
  };
  const auto least = distance(std::ranges::min(candidates, {}, distance));
  std::vector<Model> nearest(candidates.begin(), candidates.end());
  std::erase_if(nearest, [&](Model model) { return distance(model) != least; });
  return nearest;
}

}  // namespace signrig
