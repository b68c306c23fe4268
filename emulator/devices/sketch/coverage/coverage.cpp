#include "emulator/devices/sketch/coverage/coverage.h"

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>

#include "emulator/devices/sketch/build/tool.h"
#include "support/error.h"
#include "support/files.h"
#include "support/shipped.h"
#include "support/text.h"

namespace signrig {
namespace {

namespace fs = std::filesystem;

bool is_within(const fs::path& file, const fs::path& folder) {
  return file.string().starts_with(folder.string() + "/");
}

// gcov gives one JSON document a line, among its warnings.
void add_counts(std::string_view output, const fs::path& copies, const fs::path& sketch,
                LineCoverage& coverage) {
  const fs::path platform = shipped_path(Shipped::kArduinoPlatform);
  for (const std::string_view line : split(output, '\n')) {
    if (!line.starts_with('{')) continue;
    const auto document = nlohmann::json::parse(line, nullptr, false);
    if (document.is_discarded()) throw Error("gcov gave what is not JSON");
    for (const auto& file : document.at("files")) {
      fs::path path = fs::weakly_canonical(file.at("file").get<std::string>());
      // The builder compiles copies of the sketch's own files.
      if (is_within(path, copies)) path = sketch / path.lexically_relative(copies);
      if (is_within(path, platform) || is_within(path, "/usr/include") || !fs::exists(path))
        continue;
      for (const auto& entry : file.at("lines")) {
        coverage[path][entry.at("line_number").get<int>()] +=
            entry.at("count").get<std::uint64_t>();
      }
    }
  }
}

}  // namespace

CoverageCollector::CoverageCollector() : gcov_(find_tool("gcov", "gcc")) {
  ::setenv("GCOV_PREFIX", folder_.path().c_str(), 1);
  ::unsetenv("GCOV_PREFIX_STRIP");
}

void CoverageCollector::collect(const fs::path& program, const fs::path& sketch) {
  // gcov wants the compiler's notes beside the counts.
  std::vector<std::string> arguments = {"--json-format", "--stdout"};
  for (const fs::path& notes : fs::recursive_directory_iterator(program.parent_path())) {
    if (notes.extension() != ".gcno") continue;
    const fs::path beside = folder_ / notes.relative_path();
    fs::create_directories(beside.parent_path());
    fs::copy_file(notes, beside);
    arguments.push_back(beside);
  }
  const ToolResult result = run_tool(gcov_, std::move(arguments));
  if (!result.succeeded)
    throw Error("gcov failed: " + result.output.substr(0, result.output.find('{')));
  add_counts(result.output, fs::canonical(program.parent_path() / "sketch"), fs::canonical(sketch),
             coverage_);
  discard();
}

void CoverageCollector::discard() {
  for (const fs::path& entry : fs::directory_iterator(folder_.path())) fs::remove_all(entry);
}

}  // namespace signrig
