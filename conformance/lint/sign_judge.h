// One sign's view of a sender: it hears the narrator, and hands each passage to the checks.
#pragma once

#include <map>

#include "conformance/lint/linter.h"
#include "emulator/narration/marquee_narrator.h"
#include "emulator/narration/sign_narrator.h"

namespace signrig::conformance::lint {

// What the signs on a connector have made of its traffic.
struct LineNews {
  std::uint64_t commands = 0;
  std::uint64_t counted_to = 0;  // One past the offset of the last command counted.

  // For the bus: of the latest header.
  bool accepted = false;
  bool muted = false;
  // A string that a byte from 80 up has cut short. What follows tells whether that was a header.
  struct BrokenString {
    Passage passage;
    Bytes bytes;
    std::vector<Passage::LineStart> lines;
    const Reporter* reporter = nullptr;  // Null while there is none.
  } broken;

  std::optional<Time> opened;  // Until the sign is known to have booted.
  std::optional<Time> deaf_until;
  std::optional<Position> query;  // Until a reply has been read.
  Position last_query;
  Bytes query_bytes;
};

class SignJudge final : private narration::Audience {
 public:
  // All but the spec must outlive it.
  SignJudge(const SignSpec& spec, std::string label, const LintSetup& setup, Findings& findings,
            LineNews& usb, LineNews& bus);

  narration::Narrator& narrator() { return *narrator_; }
  // Null for a marquee.
  narration::SignNarrator* sign() { return sign_; }
  const Reporter& reporter() const { return reporter_; }

 private:
  void tell(const Passage& passage) override;
  void judge_command(const Passage& passage, LineNews& news);
  void judge_query(const Passage& passage, LineNews& news);
  void judge_marquee(const Passage& passage);
  void count_command(const Passage& passage, LineNews& news);
  void count_eeprom_write(const Passage& passage, unsigned setting, std::uint64_t mark);
  void explain(const Passage& passage);

  const LintSetup& setup_;
  Findings& findings_;
  std::string label_;
  Model model_;
  Reporter reporter_;
  LineNews& usb_;
  LineNews& bus_;
  std::unique_ptr<narration::Narrator> narrator_;
  narration::SignNarrator* sign_ = nullptr;
  narration::MarqueeNarrator* marquee_ = nullptr;

  std::map<unsigned, std::uint64_t> eeprom_writes_;
  bool after_chip_command_ = false;
  int boards_used_ = 1;
  Appearance explained_;
};

}  // namespace signrig::conformance::lint
