// A capture, as it reads for one model: includes are in place and `when` lines are settled.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "conformance/capture/value_pattern.h"
#include "conformance/replies/observation.h"
#include "emulator/bench/sign_spec.h"
#include "support/bytes.h"
#include "support/error.h"

namespace signrig::conformance {

using Duration = std::chrono::milliseconds;

namespace step {

struct Send {
  Link link;
  Bytes bytes;
  bool is_command = true;  // False if it holds only queries.
};
struct Expect {
  Link link;
  Bytes bytes;
};
struct Silence {
  Link link;
  Duration length;
};
struct Check {
  const Field* field;
  ValuePattern value;
};
struct CheckPicture {
  enum class Means { kEveryWay, kReported, kShown };
  Means means;
  Picture picture;  // The whole matrix.
};
struct Remember {
  std::string name;
};
struct Recall {
  bool same;
  std::string name;
  std::vector<std::string> fields;  // Empty means all that are reported.
};
struct Wait {
  Duration length;
};
struct During {
  Duration from;
  Duration to;
};
struct Within {
  Duration length;
};
struct SetSpeed {
  Link link;
  Baud speed;
};
struct Power {
  bool on;
};
struct FillEeprom {
  std::uint8_t value;
};
struct SetEeprom {
  std::size_t offset;
  Bytes bytes;
};
struct Use {
  std::size_t sign;
};

}  // namespace step

using Action =
    std::variant<step::Send, step::Expect, step::Silence, step::Check, step::CheckPicture,
                 step::Remember, step::Recall, step::Wait, step::During, step::Within,
                 step::SetSpeed, step::Power, step::FillEeprom, step::SetEeprom, step::Use>;

// How a check asks the sign, as set by `query`.
struct Asking {
  Link link = Link::kUsb;
  bool is_long = false;  // The LED status is read from Q.
};

struct Step {
  Location where;
  Action action;
  Asking asking = {};
  // It only looks at the sign, so it can be repeated or left out without changing what follows.
  bool observes = false;
};

struct Capture {
  std::string file;
  Model model;
  std::string title;
  std::vector<std::string> rules;
  std::vector<SignSpec> signs;  // At least one.
  std::optional<int> boards;    // Of a marquee, if the capture depends on its length.
  bool sag = false;
  bool needs_ours = false;
  bool needs_factory = false;
  std::vector<Step> steps;
};

}  // namespace signrig::conformance
