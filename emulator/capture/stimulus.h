// The steps of a capture that act on the signs or let time pass. Those that judge are signcheck's.
#pragma once

#include <chrono>
#include <map>
#include <string_view>
#include <variant>
#include <vector>

#include "emulator/capture/arguments.h"
#include "emulator/capture/header.h"

namespace signrig {

using Duration = std::chrono::milliseconds;

constexpr Baud kSlowestCaptureSpeed = 50;
constexpr Baud kFastestCaptureSpeed = 4'000'000;

namespace step {

struct Send {
  Link link;
  Bytes bytes;
  bool is_command = true;  // False if it holds only queries.
};
struct Silence {
  Link link;
  Duration length;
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

using Stimulus =
    std::variant<step::Send, step::Silence, step::Wait, step::During, step::Within, step::SetSpeed,
                 step::Power, step::FillEeprom, step::SetEeprom, step::Use>;

constexpr auto kJudgingKeywords =
    std::to_array<std::string_view>({"expect", "check", "picture", "remember", "query"});

Link take_link(Arguments& arguments);

// Reads a capture's statements in order, all but those that judge.
class StimulusReader {
 public:
  // The header, which it fills in, must outlive it.
  explicit StimulusReader(CaptureHeader& header) : header_(header) {}

  // Whether the statement is not under a `when` for other models.
  bool applies(const Statement& statement) const;
  // Nothing for a statement that judges. Throws at a mistake.
  std::optional<std::vector<Stimulus>> read(const Statement& statement);
  // Throws if there were no steps.
  void finish();

  // With the names that have been defined.
  Bytes take_bytes(Arguments& arguments);
  // The sign in use, once there has been a step.
  const SignSpec& sign() const { return header_.signs[sign_]; }

 private:
  using Readers = std::map<std::string_view, void (StimulusReader::*)(Arguments&)>;
  static const Readers& readers();
  static Error unknown_statement(const Word& keyword);

  void send(Arguments& arguments);
  void silence(Arguments& arguments);
  void wait(Arguments& arguments);
  void during(Arguments& arguments);
  void within(Arguments& arguments);
  void baud(Arguments& arguments);
  void power(Arguments& arguments);
  void eeprom(Arguments& arguments);
  void use(Arguments& arguments);
  void define(Arguments& arguments);

  CaptureHeader& header_;
  bool has_steps_ = false;
  std::vector<Stimulus> read_;
  std::size_t sign_ = 0;
  ByteNames names_;
  std::size_t byte_count_ = 0;
};

}  // namespace signrig
