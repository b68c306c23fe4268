#include "conformance/cli/lint_options.h"

#include <iostream>

#include "conformance/cli/shared_options.h"
#include "conformance/lint/report.h"
#include "support/files.h"

namespace signrig::conformance {

void VerdictOptions::add_to(std::vector<Option>& options) {
  options.insert(
      options.end(),
      {{"--explain", "", "List every command in words, with the picture that it leaves", &explain},
       {"--strict", "", "Fail on warnings too", &strict},
       {"--ignore,--allow", "NAME", "Silence these findings; may be repeated, or joined by commas",
        [this](const std::string& names) { ignored |= lint::parse_checks(names); }, true},
       {"--json", "FILE", "Write a JSON report", store_path(json_path)},
       {"--junit", "FILE", "Write a JUnit report", store_path(junit_path)}});
}

void VerdictOptions::prepare(lint::LintSetup& setup) const {
  for (const std::string& path : {json_path, junit_path}) {
    if (!path.empty()) require_writable(path);
  }
  setup.ignored = ignored;
  if (!explain) return;
  setup.explain = [style = Style::of_standard_output()](const lint::Explanation& explanation) {
    if (!(std::cout << describe(explanation, style))) throw Error("can't write to standard output");
  };
}

ExitStatus VerdictOptions::deliver(const lint::Verdict& verdict, std::string_view source) const {
  if (explain) std::cout << '\n';
  std::cout << describe(verdict, source, Style::of_standard_output()) << std::flush;
  if (!json_path.empty()) write_file(json_path, json_report(verdict, source, strict));
  if (!junit_path.empty()) write_file(junit_path, junit_report(verdict, source, strict));
  return verdict.fails(strict) ? ExitStatus::kCheckFailed : ExitStatus::kNothingWrong;
}

}  // namespace signrig::conformance
