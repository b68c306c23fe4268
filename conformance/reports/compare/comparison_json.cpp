#include <nlohmann/json.hpp>

#include "conformance/reports/compare/change_text.h"
#include "conformance/reports/compare/comparison_reports.h"
#include "conformance/reports/compare/coverage_text.h"
#include "support/printable.h"

namespace signrig::conformance {
namespace {

using nlohmann::ordered_json;

constexpr int kComparisonFormat = 1;

template <typename Texts>
ordered_json printable_list(const Texts& texts) {
  ordered_json list = ordered_json::array();
  for (const auto& text : texts) list.push_back(printable(text));
  return list;
}

ordered_json json_lines(const Hunk::Lines& side) {
  std::vector<std::string> lines = side.lines;
  for (std::string& line : lines) line.erase(line.find_last_not_of("\r\n") + 1);
  return {{"file", printable(side.file.string())}, {"line", side.first}, {"lines", lines}};
}

ordered_json json_change(const FoundChange& change, const Comparison& comparison) {
  const ChangeText text = text_of(change);
  ordered_json json{{"summary", printable(headline_of(change))},
                    {"assessment", name_of(change.assessment.kind)},
                    {"rules", printable_list(change.assessment.rules)},
                    {"subject", printable(text.subject)},
                    {"old", text.pictures ? ordered_json(text.pictures->expected)
                                          : ordered_json(printable(text.before))},
                    {"new", text.pictures ? ordered_json(text.pictures->actual)
                                          : ordered_json(printable(text.after))},

                    {"rounds", printable_list(change.rounds)},
                    {"file", printable(change.file)},
                    {"capture", capture_text(change, comparison)},
                    {"passes_on", nullptr},
                    {"shrunk", change.example.is_fully_shrunk},
                    {"hunks", ordered_json::array()}};

  if (change.reproducer.passes_on)
    json["passes_on"] = change.reproducer.passes_on == 0 ? "old" : "new";
  for (const Hunk& hunk : change.hunks)
    json["hunks"].push_back({{"old", json_lines(hunk.removed)}, {"new", json_lines(hunk.added)}});
  return json;
}

ordered_json json_reach(const SourceReach& reach) {
  ordered_json json{{"hunks", reach.hunks}};
  if (!reach.is_known) return json;
  json["unreached"] = json["without_code"] = ordered_json::array();
  for (const Hunk::Lines& lines : reach.unreached) json["unreached"].push_back(json_lines(lines));
  for (const Hunk::Lines& lines : reach.without_code)
    json["without_code"].push_back(json_lines(lines));
  return json;
}

}  // namespace

std::string json_report(const Comparison& comparison) {
  const Played& played = comparison.played;
  ordered_json json{
      {"format", kComparisonFormat},
      {"old", printable(comparison.names[0])},
      {"new", printable(comparison.names[1])},
      {"seed", comparison.seed},
      {"wall_time_ms", std::chrono::duration_cast<Duration>(comparison.wall_time).count()},
      {"complete", comparison.error.empty() && comparison.stop == Comparison::Stop::kNone},
      {"played",
       {{"captures", played.captures},
        {"sweeps", played.sweeps},
        {"random_commands", played.random_commands}}},
      {"limits", printable_list(limits_of(comparison))},
      {"changes", ordered_json::array()},
      {"accepted", ordered_json::array()}};
  for (const FoundChange& change : comparison.changes)
    json["changes"].push_back(json_change(change, comparison));
  for (const AcceptedChange& entry : comparison.accepted) {
    json["accepted"].push_back({{"what", printable(entry.what)},
                                {"reason", printable(entry.reason)},
                                {"rounds", entry.rounds}});
  }
  if (comparison.source) json["source"] = json_reach(*comparison.source);
  if (!comparison.error.empty()) json["error"] = printable_lines(comparison.error);
  // A line of source may be in any encoding.
  return json.dump(2, ' ', true, ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace signrig::conformance
