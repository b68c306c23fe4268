#include "conformance/cli/reporting.h"

#include <fmt/core.h>

#include "conformance/cli/shared_options.h"
#include "conformance/reports/file_reports.h"
#include "support/files.h"

namespace signrig::conformance {
namespace {

std::filesystem::path resolved(const std::string& path) {
  std::error_code error;
  const auto real = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  return error ? std::filesystem::path(path) : real;
}

}  // namespace

void Reporting::add_options(std::vector<Option>& options) {
  const auto add = [&options](File& file, const char* help) {
    options.push_back({file.option, "FILE", help, store_path(file.path)});
  };
  add(known_file_, "Accepted failures: a rule and a reason on each line");
  add(baseline_file_, "Show what has changed since this JSON report");
  add(junit_, "Write a JUnit XML report");
  add(json_, "Write a JSON report");
  add(html_, "Write a report as one self-contained page");
}

void Reporting::prepare(const std::string& image) {
  for (const File* report : {&junit_, &json_, &html_}) {
    if (report->path.empty()) continue;
    require_writable(report->path);
    require_apart(report->path, image);
    for (const File* other : {&junit_, &json_, &html_, &known_file_, &baseline_file_}) {
      const bool renews_baseline = report == &json_ && other == &baseline_file_;
      if (other == report || other->path.empty() || renews_baseline) continue;
      if (resolved(other->path) != resolved(report->path)) continue;
      throw Error(fmt::format("{} and {} name the same file", report->option, other->option));
    }
  }
  if (!baseline_file_.path.empty()) baseline_ = read_baseline(baseline_file_.path);
}

void Reporting::read_known(const Suite& suite) {
  if (!known_file_.path.empty()) known_ = KnownFailures(known_file_.path, suite);
}

Review Reporting::review(RunResult& run, const Suite& suite, const Selection& selection,
                         bool strict) const {
  for (CaptureResult& result : run.captures) result = known_.excuse(std::move(result));
  Review review{suite.catalogue, known_.now_passing(run), strict, {}};
  if (baseline_) review.changes = changes_since(*baseline_, run, selection);
  return review;
}

void Reporting::write(const RunResult& run, const Review& review) const {
  if (!junit_.path.empty()) write_file(junit_.path, junit_report(run, review));
  if (!html_.path.empty()) write_file(html_.path, html_report(run, review));
  if (json_.path.empty()) return;
  const bool is_partial = review.changes && (run.not_run > 0 || review.changes->not_compared > 0);
  if (is_partial && resolved(json_.path) == resolved(baseline_file_.path)) {
    throw Error(fmt::format("{}{}{} is left as it was, since part of a run is no baseline",
                            run.error, run.error.empty() ? "" : "\n", json_.path));
  }
  write_file(json_.path, json_report(run, review));
}

}  // namespace signrig::conformance
