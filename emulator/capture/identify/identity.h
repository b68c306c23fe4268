// Finds out what a readerboard or a Busylight is, by asking it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "emulator/capture/identify/conversation.h"
#include "emulator/capture/identify/fit.h"

namespace signrig {

// Defects that the talk between captures must keep clear of. The captures still meet them.
struct Quirks {
  bool ignores_led_query = false;
  bool ignores_sign_query = false;
  bool trips_on_lone_terminator = false;

  // The query whose reply shows that the sign is listening, if it answers any.
  std::optional<char> ready_query() const;
  // Goes before a command, to end whatever the sign may be in the middle of.
  std::string lead_in() const { return trips_on_lone_terminator ? "" : "\4"; }
};

struct Identity {
  // Every model that fits as well as any, and at least one. It is taken for the first.
  std::vector<Model> models;
  Replies replies = {};
  Quirks quirks = {};
  // From L0, with its digit for an LED that has none. Empty if they are the guide's.
  std::string led_letters = {};

  Model model() const { return models.front(); }
  // These are empty if the sign doesn't tell.
  std::string hardware_version() const { return text_after(replies.status, "$V"); }
  std::string firmware_version() const { return text_after(replies.status, "$R"); }
};

// All but the marquee.
std::vector<Model> sign_models();

// Leaves the sign as it was. One that doesn't answer as a sign gets only `?` and Q.
Identity identify(Conversation& sign, std::span<const Model> candidates);

// Lights each LED in turn, and leaves them dark.
void learn_led_letters(Conversation& sign, Identity& identity);

}  // namespace signrig
