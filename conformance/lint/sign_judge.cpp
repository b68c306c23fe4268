#include "conformance/lint/sign_judge.h"

#include <fmt/core.h>

#include "conformance/lint/passage_checks.h"
#include "emulator/narration/addressing.h"
#include "emulator/narration/words.h"

namespace signrig::conformance::lint {
namespace {

using firmware::ChipCommand;
using firmware::Operation;
using std::chrono::duration_cast;
using std::chrono::milliseconds;

// Setting something, and putting it back, is no wear.
constexpr std::uint64_t kHarmlessWrites = 2;

SignSpec with_every_chip(SignSpec spec, bool any_address) {
  if (any_address && spec.model.device == Device::kBriteBlox) spec.boards = kMostBoards;
  return spec;
}

Appearance leftmost(const Appearance& whole, int columns) {
  Appearance part{.device = whole.device, .columns = columns, .rows = whole.rows};
  for (int row = 0; row < part.rows; ++row) {
    for (int column = 0; column < columns; ++column) part.pixels.push_back(whole.at(column, row));
  }
  return part;
}

}  // namespace

SignJudge::SignJudge(const SignSpec& spec, std::string label, const LintSetup& setup,
                     Findings& findings, LineNews& usb, LineNews& bus)
    : setup_(setup),
      findings_(findings),
      label_(std::move(label)),
      model_(spec.model),
      reporter_(findings, setup.any_address ? "" : label_),
      usb_(usb),
      bus_(bus),
      narrator_(narration::make_narrator(with_every_chip(spec, setup.any_address),
                                         {.speed = setup.speed,
                                          .pictures = setup.explain != nullptr,
                                          .any_global_address = setup.any_address},
                                         *this)),
      sign_(dynamic_cast<narration::SignNarrator*>(narrator_.get())),
      marquee_(dynamic_cast<narration::MarqueeNarrator*>(narrator_.get())) {
  if (setup.explain) explained_ = narrator_->appearance();
}

void SignJudge::tell(const Passage& passage) {
  if (passage.kind == Passage::Kind::kForeign) return;
  if (setup_.explain) explain(passage);
  if (marquee_ != nullptr) return judge_marquee(passage);

  LineNews& news = passage.link == Link::kUsb ? usb_ : bus_;
  if (passage.kind == Passage::Kind::kCommand) return judge_command(passage, news);
  if (news.muted) return;
  if (!is_broken_string(passage)) return check_refusal(passage, reporter_);
  LineNews::BrokenString& broken = news.broken;
  broken.passage = passage;
  broken.bytes.assign(passage.bytes.begin(), passage.bytes.end());
  broken.lines.assign(passage.lines.begin(), passage.lines.end());
  broken.passage.bytes = broken.bytes;
  broken.passage.lines = broken.lines;
  broken.reporter = &reporter_;
}

void SignJudge::count_command(const Passage& passage, LineNews& news) {
  if (news.counted_to != passage.offset + 1) ++news.commands;
  news.counted_to = passage.offset + 1;
}

void SignJudge::judge_command(const Passage& passage, LineNews& news) {
  const Operation operation = passage.command->operation;
  count_command(passage, news);
  if (operation == Operation::kAllOff) return;
  news.accepted = true;
  // Asking until there is an answer is the best way to wait for a sign to boot.
  if (narration::is_query(operation)) return judge_query(passage, news);

  if (news.opened && passage.time && *passage.time - *news.opened < setup_.boot_time) {
    reporter_.report(Check::kSentBeforeBoot, 0, passage, 0, [&] {
      return Advice{
          fmt::format("sent {} ms after the port was opened",
                      duration_cast<milliseconds>(*passage.time - *news.opened).count()),
          "restarts when its port is opened, if it is an Arduino, and misses what comes while it "
          "boots",
          fmt::format("wait {} ms after opening the port, or repeat ? until it is answered",
                      setup_.boot_time.count())};
    });
  }
  if (operation == Operation::kConfigure || operation == Operation::kSetSerial ||
      operation == Operation::kSaveDimmers) {
    count_eeprom_write(passage, static_cast<unsigned>(operation), 0);
  }
  check_readings(passage, model_.protocol, reporter_);
  if (operation == Operation::kImage) check_image(passage, reporter_);
  if (operation == Operation::kText || operation == Operation::kScroll) {
    check_text(passage, sign_->sign().state(), reporter_);
  }
}

void SignJudge::judge_query(const Passage& passage, LineNews& news) {
  if (passage.link == Link::kBus && sign_->sign().bus().was_for_everyone()) {
    return reporter_.report(Check::kUnansweredQuery, 0, passage, 0, [] {
      return Advice{"a query is sent to the global address",
                    "keeps silent, as all would answer at once", "ask one sign at a time"};
    });
  }
  news.query = news.last_query = passage.position(0);
  news.query_bytes.assign(passage.bytes.begin(), passage.bytes.end());
}

void SignJudge::judge_marquee(const Passage& passage) {
  const bool after_command =
      std::exchange(after_chip_command_, passage.kind == Passage::Kind::kChipCommand);
  const bool is_sound = check_marquee(passage, after_command, reporter_);
  if (!is_sound) return;
  count_command(passage, usb_);
  if (!setup_.any_address) check_chip_address(passage, *marquee_, reporter_);
  if (passage.kind != Passage::Kind::kChipCommand) return;

  if (passage.time) usb_.deaf_until = *passage.time + marquee_->deaf_time();
  const auto code = static_cast<unsigned>(passage.chip_command);
  switch (passage.chip_command) {
    case ChipCommand::kSaveAddress:
    case ChipCommand::kEraseAddress:
      return count_eeprom_write(passage, code << 8 | passage.argument, passage.mark);
    case ChipCommand::kEraseEeprom:
    case ChipCommand::kSaveSpeed:
    case ChipCommand::kEraseSpeed: return count_eeprom_write(passage, code, passage.mark);
    case ChipCommand::kSendVersion:
      if (!marquee_->has_chip(passage.argument)) return;
      usb_.query = usb_.last_query = passage.position(0);
      return usb_.query_bytes.assign(passage.bytes.begin(), passage.bytes.end());
    default: return;
  }
}

void SignJudge::count_eeprom_write(const Passage& passage, unsigned setting, std::uint64_t mark) {
  if (++eeprom_writes_[setting] <= kHarmlessWrites) return;
  reporter_.report(Check::kEepromWear, 0, passage, mark, [] {
    return Advice{"this setting is stored for the third time",
                  "keeps it in an EEPROM, whose cells last for about 100,000 writes",
                  "store it once, when the sign is set up"};
  });
}

void SignJudge::explain(const Passage& passage) {
  Explanation explanation{.position = findings_.placed(passage.position(0)),
                          .sign = label_,
                          .bytes = Excerpt::around(passage.bytes, 0, marquee_ != nullptr),
                          .meaning = narration::meaning_of(passage)};
  if (const std::string effect = narration::consequence_of(passage); !effect.empty()) {
    explanation.meaning += "; the sign " + effect;
  }
  if (passage.kind == Passage::Kind::kColumns) {
    boards_used_ = std::max(boards_used_, (passage.at(0) & firmware::kBoardNumberMask) + 1);
  }
  if (Appearance now = narrator_->appearance(); now != explained_) {
    explained_ = now;
    const bool is_endless = marquee_ != nullptr && setup_.any_address;
    explanation.picture =
        is_endless ? leftmost(now, boards_used_ * firmware::kTileColumns) : std::move(now);
  }
  setup_.explain(explanation);
}

}  // namespace signrig::conformance::lint
