// A round is what both releases are played, each on a fresh sign. It is a capture that expects
// nothing: a `check` only sends its query, and an `expect` only waits for a reply.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emulator/capture/capture.h"

namespace signrig::conformance {

using Round = Capture;

struct PlannedRound {
  enum class Origin { kCalibration, kCapture, kSweep, kRandom };

  Round round;  // Its `file` is its name, which is its capture's if it has one.
  Origin origin;
  std::size_t random_commands = 0;
};

// The steps of a round fall into stages. A stage begins when the sign is spoken to after a rest, so
// that what the sign does can be timed from there. Returns the first step of each.
std::vector<std::size_t> stages_of(const Round& round);

// The query that a step sends, if it is one of a round's checks.
std::optional<Source> query_of(const Step& next);

// Without the steps after so many stages.
Round first_stages(Round round, std::size_t count);

// The same round for a sign of another protocol.
Round for_model(Round round, Model model);

// The capture's traffic and pauses, to its end, and then a look at all that the sign reports.
Round round_of(const Capture& capture);

class RoundWriter {
 public:
  explicit RoundWriter(CaptureHeader header) : round_{std::move(header), {}} {}

  // With its terminator.
  RoundWriter& command(std::string_view text);
  RoundWriter& send(Link link, ByteView bytes);
  RoundWriter& wait(Duration length);
  // It does nothing if the protocol lacks that query.
  RoundWriter& ask(Source query, Link link = Link::kUsb);
  RoundWriter& power_cycle();
  RoundWriter& add(Action action, Asking asking = {});

  // Ends any unfinished command, lets the sign run for a moment, and asks it for everything.
  RoundWriter& close(Link link = Link::kUsb);
  // Draws a letter, since no reply tells of the cursor, the font or the colour.
  RoundWriter& show_pen();
  Round finish();

 private:
  Model model() const { return round_.signs[sign_].model; }

  Round round_;
  std::size_t sign_ = 0;
  bool needs_terminator_ = false;
};

}  // namespace signrig::conformance
