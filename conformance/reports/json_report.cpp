#include <nlohmann/json.hpp>

#include "conformance/reports/file_reports.h"
#include "support/printable.h"

namespace signrig::conformance {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReportFormat = 1;

long json_time(Time time) {
  return std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
}

Json json_failure(const Failure& failure) {
  Json json;
  json["file"] = printable(failure.where.file);
  json["line"] = failure.where.line;
  json["time_ms"] = json_time(failure.time);
  json["since_command_ms"] = json_time(failure.since_command);
  json["differences"] = Json::array();
  for (const Difference& wrong : failure.mismatch.fields) {
    json["differences"].push_back({{"field", wrong.field},
                                   {"words", printable(wrong.words)},
                                   {"expected", printable(wrong.expected)},
                                   {"actual", printable(wrong.actual)}});
  }
  if (const auto& pictures = failure.mismatch.picture) {
    json["picture"] = {{"words", pictures->words},
                       {"expected", pictures->expected},
                       {"actual", pictures->actual},
                       {"marks", pictures->marks}};
  }
  return json;
}

Json json_result(const CaptureResult& result) {
  Json json;
  json["file"] = printable(result.file);
  json["title"] = printable(result.title);
  json["rules"] = Json::array();
  for (const std::string& rule : result.rules) json["rules"].push_back(printable(rule));
  json["level"] = name_of(result.level);
  json["device"] = name_of(result.model.device);
  json["protocol"] = name_of(result.model.protocol);
  json["verdict"] = name_of(result.verdict);
  json["duration_ms"] = json_time(result.duration);
  json["replays"] = result.replays;
  if (result.verdict == Verdict::kSkipped) json["reason"] = result.skip_reason;
  if (result.failure) json["failure"] = json_failure(*result.failure);
  return json;
}

}  // namespace

std::string json_report(const RunResult& run) {
  const Totals totals = totals_of(run);
  Json json;
  json["format"] = kReportFormat;
  json["target"] = printable(run.target);
  json["virtual_time"] = run.virtual_time;
  json["wall_time_ms"] = json_time(run.wall_time);
  json["totals"] = {{"passed", totals.passed},
                    {"failed", totals.failed},
                    {"skipped", totals.skipped},
                    {"noted", totals.noted},
                    {"not_run", run.not_run}};
  if (!run.error.empty()) json["error"] = printable_lines(run.error);
  if (!run.lasting_changes.empty()) json["lasting_changes"] = run.lasting_changes;
  json["results"] = Json::array();
  for (const CaptureResult& result : run.captures) json["results"].push_back(json_result(result));
  return json.dump(2) + "\n";
}

}  // namespace signrig::conformance
