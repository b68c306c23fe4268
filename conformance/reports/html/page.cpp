#include <fmt/format.h>

#include <array>
#include <utility>

#include "conformance/reports/file_reports.h"
#include "conformance/reports/html/markup.h"
#include "conformance/reports/html/result_cards.h"
#include "conformance/reports/review_text.h"

namespace signrig::conformance {
namespace {

struct Headline {
  std::string words;
  Verdict tone;
};

Headline headline_of(const RunResult& run, const Review& review, const Totals& totals) {
  if (!run.error.empty()) return {"The run was not completed", Verdict::kFailed};
  if (totals.failed > 0) {
    return {fmt::format("{} of {} failed, from {} cause{}", totals.failed, run.captures.size(),
                        review.causes.size(), review.causes.size() == 1 ? "" : "s"),
            Verdict::kFailed};
  }
  if (review.fails()) return {"A known failure now passes", Verdict::kFailed};
  if (totals.known > 0) return {"Only known failures", Verdict::kKnown};
  if (totals.passed == 0) return {"Nothing was run", Verdict::kSkipped};
  return {"Nothing failed", Verdict::kPassed};
}

std::string totals_as_html(const Totals& totals) {
  struct Share {
    Verdict verdict;
    int count;
    std::string_view words;
  };
  const std::array shares{Share{Verdict::kFailed, totals.failed, "failed"},
                          Share{Verdict::kPassed, totals.passed - totals.noted, "passed"},
                          Share{Verdict::kNoted, totals.noted, "passed with a note"},
                          Share{Verdict::kKnown, totals.known, "known to fail"},
                          Share{Verdict::kSkipped, totals.skipped - totals.known, "skipped"}};
  std::string numbers;
  std::string bar;
  for (const Share& share : shares) {
    if (share.count == 0) continue;
    numbers += fmt::format(R"(<span class="{}"><b>{}</b> {}</span>)", name_of(share.verdict),
                           share.count, share.words);
    bar +=
        fmt::format(R"(<i class="{}" style="flex:{}"></i>)", name_of(share.verdict), share.count);
  }
  return fmt::format(R"(<div class="totals">{}</div><div class="bar">{}</div>)", numbers, bar);
}

std::string changes_as_html(const Changes& changes) {
  std::string html;
  for (const ChangeList* list : changes.lists()) {
    if (list->changes.empty()) continue;
    Verdict tone = Verdict::kSkipped;
    if (list->is_major) tone = list == &changes.newly_failing ? Verdict::kFailed : Verdict::kPassed;
    html += fmt::format(R"(<details class="{}"{}><summary><b>{} {}</b></summary><table>)",
                        name_of(tone), list->is_major ? " open" : "", list->changes.size(),
                        list->words);
    std::string models;
    for (auto change = list->changes.begin(); change != list->changes.end(); ++change) {
      const Outcome& outcome = change->outcome;
      models += outcome.model;
      // Models on which a capture changed in the same way share a row.
      const auto next = change + 1;
      if (next != list->changes.end() && next->outcome.file == outcome.file &&
          next->before == change->before && next->now == change->now) {
        models += ", ";
        continue;
      }
      html += fmt::format(
          R"(<tr><td width="50%">{}<br><small>{}</small><td><code>{}</code><br><small>{}</small><td>{})",
          escape_html(outcome.title.empty() ? outcome.file : outcome.title),
          escape_html(outcome.file), escape_html(fmt::format("{}", fmt::join(outcome.rules, ", "))),
          escape_html(std::exchange(models, {})), describe_verdicts(*change));
    }
    html += "</table></details>\n";
  }
  return fmt::format("<p>Against <code>{}</code>, from {}: {}.</p>", escape_html(changes.baseline),
                     escape_html(changes.target), count_changes(changes)) +
         (html.empty() ? "" : R"(<div class="card">)" + html + "</div>");
}

std::string notice(Verdict tone, std::string_view text) {
  if (text.empty()) return "";
  return fmt::format(R"(<article class="{}">{}</article>)", name_of(tone), escape_html(text));
}

std::string folded(std::string_view summary, const std::string& body) {
  return body.empty() ? ""
                      : fmt::format("<details><summary>{}</summary>{}</details>", summary, body);
}

std::string section(std::string_view heading, const std::string& body) {
  return body.empty() ? "" : fmt::format("<h2>{}</h2>\n{}", heading, body);
}

}  // namespace

std::string html_report(const RunResult& run, const Review& review) {
  const Totals totals = totals_of(run);
  const Headline headline = headline_of(run, review, totals);
  std::string now_passing;
  for (const KnownFailure& entry : review.now_passing) {
    now_passing += notice(Verdict::kPassed, describe_now_passing(entry));
  }
  const auto failures = [&](Verdict verdict) {
    return failures_as_html(run, verdict, review.catalogue);
  };
  std::string html = fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>signcheck: {0}</title><style>{1}</style></head><body>
<h1 class="{2}">{0}</h1><p class="soft">signcheck on {3}, in {4:.2f} s{5}</p>
)",
      headline.words, page_style(), name_of(headline.tone), escape_html(run.target),
      std::chrono::duration<double>(run.wall_time).count(),
      run.not_run > 0 ? fmt::format("; {} not run", run.not_run) : "");
  html += totals_as_html(totals);
  html += notice(Verdict::kFailed, run.error) + notice(Verdict::kNoted, run.lasting_changes);
  for (const std::string& finding : run.findings) {
    const std::size_t end = std::min(finding.find('\n'), finding.size());
    const std::string rest = escape_html(finding.substr(end));
    html += notice(Verdict::kNoted, finding.substr(0, end)) +
            (rest.empty() ? "" : "<pre>" + rest + "</pre>");
  }
  if (review.changes) html += section("Changes", changes_as_html(*review.changes));
  html += section("Causes", causes_as_html(run, review));
  html += section("Failures", folded("Each failure, as it was seen", failures(Verdict::kFailed)));
  html += section("Differences from our readings",
                  folded("They pass, since the guides are silent", failures(Verdict::kNoted)));
  html += section("Known failures", now_passing + failures(Verdict::kKnown));
  html += section("Results by rule", rules_as_html(run, review.catalogue));
  return html + "</body></html>\n";
}

}  // namespace signrig::conformance
