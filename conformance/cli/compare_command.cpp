#include <fmt/core.h>

#include <iostream>
#include <limits>
#include <memory>

#include "conformance/cli/compare_targets.h"
#include "conformance/cli/shared_options.h"
#include "conformance/compare/comparison.h"
#include "conformance/reports/failure_text.h"
#include "conformance/reports/terminal_report.h"
#include "support/files.h"
#include "support/printable.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

struct CompareArguments {
  PairOptions pair;
  CompareOptions compare;
};

template <typename Number>
Option::Reader store_between(Number& number, std::uint64_t lowest, std::uint64_t highest) {
  return [&number, lowest, highest](const std::string& text) {
    const auto parsed = parse_number(text);
    if (!parsed || *parsed < lowest || *parsed > highest) {
      throw Error(fmt::format("expected a number from {} to {}, not '{}'", lowest, highest, text));
    }
    number = static_cast<Number>(*parsed);
  };
}

bool is_name_taken(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error) ||
         std::filesystem::is_directory(path, error);
}

// difference.capture, then difference-2.capture, and so on.
std::string unused_name(const std::filesystem::path& wanted) {
  std::filesystem::path name = wanted;
  for (int number = 2; is_name_taken(name); ++number) {
    name.replace_filename(
        fmt::format("{}-{}{}", wanted.stem().string(), number, wanted.extension().string()));
  }
  return name.string();
}

std::string describe_scope(const Comparison& comparison) {
  const Terms& terms = comparison.terms;
  const Device device = terms.models[0].device;
  std::string text = fmt::format("Compared {}, over USB{}",
                                 terms.has_sight ? "replies and lights" : "replies only",
                                 terms.has_bus ? " and the bus" : "");
  if (device != Device::kBusylight) {
    text += fmt::format("; the picture in {} of {} rounds", comparison.rounds_with_picture,
                        comparison.rounds);
  }
  text += ".\n";
  if (!terms.same_fonts) text += "The fonts differ, so pictures with text were left out.\n";
  if (!terms.may_write_eeprom)
    text += "Nothing that writes the EEPROM was sent (--allow-config).\n";
  if (comparison.undecided_rounds > 0) {
    text +=
        fmt::format("{} more rounds gave no result that could be repeated, and are not counted.\n",
                    comparison.undecided_rounds);
  }
  return text;
}

void report_finding(const Comparison& comparison, const Sides& sides,
                    const CompareOptions& options) {
  const Finding& finding = *comparison.finding;
  std::cout << finding.capture << '\n'
            << describe_failure(finding.failure, Style::of_standard_output()) << '\n';
  write_file(options.file, finding.capture);
  if (finding.passes_on != 0) {
    std::cout
        << printable(fmt::format(
               "What {} does can't be written as a capture, so this one is the other way round.",
               sides[0].name))
        << '\n';
  }
  std::cout << printable(fmt::format("They differ within {} commands (seed {}), shrunk to {}: {} "
                                     "passes on {} and fails on {}.",
                                     comparison.commands, options.seed, finding.commands,
                                     options.file, sides.at(finding.passes_on).name,
                                     sides.at(1 - finding.passes_on).name))
            << '\n';
}

ExitStatus compare(CompareArguments arguments) {
  CompareOptions& options = arguments.compare;
  std::error_code error;
  if (std::filesystem::is_directory(options.file, error)) {
    options.file = (std::filesystem::path(options.file) / CompareOptions().file).string();
  }
  options.file = unused_name(options.file);
  require_writable(options.file, ".capture");

  const TerminalReport screen(0, false);
  options.on_progress = [&screen](std::string_view text) { screen.show_status(text); };
  TargetPair pair(arguments.pair, options.on_progress);
  options.boards = arguments.pair.port.boards;
  options.may_write_eeprom = arguments.pair.port.allow_config || !pair.has_port();
  options.same_fonts = arguments.pair.is_ours;

  bool differ = false;
  pair.use([&](const Sides& sides) {
    const Comparison comparison = compare_targets(sides, options);
    screen.show_status("");
    differ = comparison.finding.has_value();
    if (differ) return report_finding(comparison, sides, options);
    std::cout << describe_scope(comparison)
              << printable(fmt::format("No difference between {} and {} in {} commands (seed {}).",
                                       sides[0].name, sides[1].name, comparison.commands,
                                       options.seed))
              << '\n';
  });
  return differ ? ExitStatus::kCheckFailed : ExitStatus::kNothingWrong;
}

}  // namespace

Command compare_command() {
  constexpr std::uint64_t kMostCommands = 100'000'000;
  const auto arguments = std::make_shared<CompareArguments>();
  PairOptions& pair = arguments->pair;
  CompareOptions& wanted = arguments->compare;
  const std::vector<Option> options{
      {"A", "TARGET", "native, native:MODEL, a .hex or .elf, or a port; it sets the expectations",
       store_path(pair.names[0])},
      {"B", "TARGET", "The same, for the one that is held against it", store_path(pair.names[1])},
      {"--device", "NAME", "The device of both: " + list_of(device_names()),
       [&pair](const std::string& name) { pair.model.device = parse_device(name); }},
      {"--protocol", "NAME", "The protocol of both: " + list_of(protocol_names()),
       [&pair](const std::string& name) { pair.model.protocol = parse_protocol(name); }},
      {"--seed", "N", "Chooses the traffic (1)",
       store_between(wanted.seed, 0, std::numeric_limits<std::uint64_t>::max())},
      {"--count", "N", "How many commands to send (1000)",
       store_between(wanted.count, 1, kMostCommands)},
      {"-o,--output", "FILE",
       "Where a difference goes (difference.capture); a name in use gets a number",
       store_path(wanted.file)},
      {"--ours", "", "Both have SignRig's fonts; otherwise a sample of text decides",
       &pair.is_ours},
      {"--boards", "N", "The length of a marquee",
       [&pair](const std::string& text) {
         store_between(pair.port.boards.emplace(), 1, kMostBoards)(text);
       }},
      {"--bus-a", "PATH", "An RS-485 adapter on the bus of port A", store_path(pair.buses[0])},
      {"--bus-b", "PATH", "An RS-485 adapter on the bus of port B", store_path(pair.buses[1])},
      {"--allow-config", "", "On a port, also send commands that write the EEPROM",
       &pair.port.allow_config}};
  return {"compare",
          "Send two targets the same traffic, and shrink the first difference to a capture",
          "  signcheck compare old.hex new.hex\n"
          "  signcheck compare native /dev/ttyACM0 --count 200\n"
          "  signcheck compare native:draft3 native:fw2",
          options, [arguments] { return compare(*arguments); }};
}

}  // namespace signrig::conformance
