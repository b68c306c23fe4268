#include "conformance/firmware/baselines/accept.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "conformance/firmware/baselines/known.h"
#include "support/files.h"
#include "support/printable.h"

namespace signrig::conformance {

int accept_failures(const std::filesystem::path& file, const Suite& suite, const RunResult& run,
                    std::span<const Cause> causes,
                    const std::function<std::string(const Cause&)>& reason_for) {
  const bool exists = std::filesystem::is_regular_file(file);
  const KnownFailures earlier = exists ? KnownFailures(file, suite) : KnownFailures();
  std::string text = exists ? read_text_file(file, kMebibyte) : "format 1\n";
  if (!text.empty() && !text.ends_with('\n')) text += '\n';

  std::set<std::pair<std::string, std::string>> listed;
  std::set<std::size_t> without_rule;
  for (const Cause& cause : causes) {
    // Each line names its model, so that a failure on another is still news.
    std::string lines;
    for (const std::size_t at : cause.explains) {
      const CaptureResult& result = run.captures[at];
      if (result.verdict != Verdict::kFailed) continue;
      if (result.rules.empty()) without_rule.insert(at);
      for (const std::string& rule : result.rules) {
        if (earlier.lists(rule, result.model)) continue;
        if (!listed.emplace(rule, name_of(result.model)).second) continue;
        lines += fmt::format("{} [on {} {}]: {}\n", rule, name_of(result.model.device),
                             name_of(result.model.protocol), printable(reason_for(cause)));
      }
    }
    if (lines.empty()) continue;
    text += fmt::format("\n# Shown by {}\n{}", printable(to_string(cause.example.failure->where)),
                        lines);
  }
  write_file(file, text);
  return static_cast<int>(without_rule.size());
}

}  // namespace signrig::conformance
