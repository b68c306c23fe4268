#include <fmt/core.h>

#include "conformance/lint/passage_checks.h"
#include "emulator/narration/marquee_narrator.h"
#include "emulator/narration/words.h"

namespace signrig::conformance::lint {
namespace {

using firmware::ChipCommand;

bool names_a_chip(ChipCommand command) {
  return (command >= ChipCommand::kIncrementAddress && command <= ChipCommand::kEraseAddress) ||
         command == ChipCommand::kSendVersion;
}

bool check_chip_arguments(const Passage& passage, const Reporter& reporter) {
  const bool bad_chip =
      names_a_chip(passage.chip_command) && passage.argument < firmware::kFirstChipAddress;
  const bool bad_new = passage.chip_command == ChipCommand::kSetAddress &&
                       passage.new_address < firmware::kFirstChipAddress;
  if (!bad_chip && !bad_new) return true;
  const std::uint64_t mark = passage.mark + (bad_chip ? 1 : 2);
  reporter.report(Check::kBadValue, variant_of(passage.chip_command), passage, mark, [&] {
    return Advice{fmt::format("{:02X} is not a chip's address",
                              bad_chip ? passage.argument : passage.new_address),
                  "changes no address and sends no reply",
                  "add 80 to the board's number for red, or C0 for green"};
  });
  return false;
}

}  // namespace

bool check_marquee(const Passage& passage, bool after_command, const Reporter& reporter) {
  const auto report = [&](Check check, std::uint64_t variant, std::uint64_t mark, const char* fix) {
    reporter.report(check, variant, passage, mark, [&] {
      return Advice{narration::meaning_of(passage), narration::consequence_of(passage), fix};
    });
    return false;
  };
  constexpr std::uint64_t kUpdateLength = 1 + firmware::kTileColumns;
  switch (passage.kind) {
    case Passage::Kind::kColumns:
      if (passage.length == kUpdateLength) return true;
      if (passage.length < kUpdateLength) {
        return report(Check::kShortColumns, passage.length, passage.length,
                      "send five columns after each address, all below 80");
      }
      return report(Check::kOverlongColumns, passage.length, kUpdateLength,
                    "send five columns, and then the next chip's address");
    case Passage::Kind::kBrokenPassword:
      return report(Check::kBrokenPassword, passage.mark, passage.mark,
                    "send exactly D0 E1 F3 F3 D7 EF F2 E4 FF before each command");
    case Passage::Kind::kStrayData:
      if (after_command && passage.length < firmware::kTileColumns) {
        return report(Check::kIgnoredBytes, 0, 0,
                      "leave it out: the command before it is complete");
      }
      return report(Check::kMissingAddress, 0, 0,
                    "first send 80 plus the board's number for red, or C0 plus it for green");
    case Passage::Kind::kUnfinished:
      return report(Check::kUnfinishedCommand, 0, passage.mark,
                    "send the whole password, the command and its arguments");
    default: break;
  }
  if (narration::is_reserved(passage.chip_command)) {
    return report(Check::kReservedCommand, variant_of(passage.chip_command), passage.mark,
                  "use a command from 80 to 86, or from 8F to A0");
  }
  if (passage.mark > firmware::kPasswordLength) {
    reporter.report(Check::kIgnoredBytes, 1, passage, firmware::kPasswordLength, [] {
      return Advice{"data stands between the password and its command", "skips it", "leave it out"};
    });
  }
  return check_chip_arguments(passage, reporter);
}

void check_chip_address(const Passage& passage, const narration::MarqueeNarrator& marquee,
                        const Reporter& reporter) {
  const bool is_update = passage.kind == Passage::Kind::kColumns;
  const std::uint8_t address = is_update ? passage.at(0) : passage.argument;
  const bool is_shown =
      passage.chip_command == ChipCommand::kShowAddress && address >= firmware::kFirstChipAddress;
  if (marquee.has_chip(address) || !(is_update || is_shown || names_a_chip(passage.chip_command)))
    return;
  reporter.report(Check::kUnknownAddress, address, passage, is_update ? 0 : passage.mark + 1, [&] {
    std::string boards;
    for (int board = 0; board <= firmware::kBoardNumberMask; ++board) {
      const auto chip = static_cast<std::uint8_t>((address & ~firmware::kBoardNumberMask) | board);
      if (marquee.has_chip(chip)) boards += fmt::format(" {:02X}", chip);
    }
    return Advice{"the marquee has no " + narration::describe_chip(address), "ignores it",
                  "chips spread their addresses over the chain; those of that colour are" + boards};
  });
}

}  // namespace signrig::conformance::lint
