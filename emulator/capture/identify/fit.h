// How well a sign's replies fit a model. They are read loosely, so that firmware with a malformed
// reply fails captures instead of seeming absent.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "emulator/bench/models.h"

namespace signrig {

// What came back, which may be noise or nothing.
struct Replies {
  std::string leds;    // To `?`.
  std::string status;  // To Q.
};

// One way in which a reply is not what a model would send.
struct Misfit {
  char query;
  std::string_view part;  // "the number of planes"
  std::string found;
  std::string expected;
  // The reply is of another kind altogether, so that its parts can hardly be compared.
  bool is_of_kind = false;
};

// The reply to `?` or Q in this line, without the noise before it.
std::optional<std::string> answer_in(std::string_view line, char query);
// Of a reply to Q: from the marker up to the next `$`.
std::string text_after(std::string_view reply, std::string_view marker);
// Of a reply to `?`: a code for each LED, behind the protocol's version if it has one.
std::string_view led_codes_in(std::string_view reply);

// Many devices print an L and an F, so this takes more than answer_in does.
bool are_from_a_sign(const Replies& replies);

std::vector<Misfit> misfits(const Replies& replies, Model model);
// How far the replies are from a model: first by the misfits of kind, and then by all of them.
std::pair<std::size_t, std::size_t> distance_from(const Replies& replies, Model model);
// Those that fit best, in their order. A reply that fits wholly outweighs any number of near
// misses, since every capture that reads it can then be judged.
std::vector<Model> nearest_models(const Replies& replies, std::span<const Model> candidates);

}  // namespace signrig
