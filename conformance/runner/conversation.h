// The bytes of one pass through a capture: sends them at the right speed, and frames the replies.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/judge/mismatch.h"
#include "conformance/replies/settings.h"
#include "conformance/targets/target.h"

namespace signrig::conformance {

// Thrown for a reply that is missing, cut off, endless, malformed or not asked for.
struct BadReply {
  Difference difference;
};

BadReply bad_reply(std::string words, std::string expected, ByteView actual);

// Bytes as a capture would spell them, shortened if they are many.
std::string excerpt(ByteView bytes);

struct Reply {
  Bytes bytes;
  // The latest that the query for it can have been sent.
  Time asked_by{};
};

class Conversation {
 public:
  Conversation(Target& target, const Capture& capture);

  // Returns the time by which the bytes will have crossed the wire.
  Time send(Connector to, ByteView bytes);
  // From now on this link doesn't follow `=`.
  void pin_speed(Connector at, Baud speed);
  void set_power(std::size_t sign, bool on);

  // As far as the sender can know.
  const Settings& settings(std::size_t sign) const { return lines_[sign].settings; }

  // Up to and including a newline, or else `length` bytes. `wanted` names it in a BadReply.
  Reply read(Connector from, const std::string& wanted, std::optional<std::size_t> length = {});
  void require_silence(Connector from, Time until);
  // On every link, until what was sent could have been answered.
  void require_final_silence();

 private:
  struct Line {
    Connector connector;
    SettingsSpotter spotter;
    Baud sign_speed;         // As far as the sender can know.
    Settings settings = {};  // Of the sign on a USB line.
    bool is_pinned = false;
    bool is_powered = true;
    Bytes unread = {};
  };

  Line& line_at(Connector at);
  void follow(Line& line, Baud speed);

  Target& target_;
  std::vector<Line> lines_;
  Time sent_by_;
  bool is_answered_ = true;  // A reply has come since the last bytes were sent.
};

}  // namespace signrig::conformance
