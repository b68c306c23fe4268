#include "emulator/devices/sketch/build/sources.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <string_view>

#include "support/error.h"
#include "support/files.h"

namespace signrig {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> visible_entries(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code failure;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, failure)) {
    if (!entry.path().filename().string().starts_with('.')) entries.push_back(entry.path());
  }
  if (failure) throw Error("can't read the folder " + folder.string() + ": " + failure.message());
  std::sort(entries.begin(), entries.end());
  return entries;
}

bool is_source(const fs::path& path) {
  constexpr std::array<std::string_view, 11> kExtensions = {
      ".ino", ".pde", ".c", ".cpp", ".S", ".h", ".hh", ".hpp", ".tpp", ".ipp", ".properties"};
  std::error_code ignored;
  return std::count(kExtensions.begin(), kExtensions.end(), path.extension().string()) > 0 &&
         fs::is_regular_file(path, ignored);
}

void add_sources(const fs::path& folder, int depth, std::vector<fs::path>& sources) {
  // Links may lead in a circle.
  constexpr int kDeepest = 8;
  for (const fs::path& entry : visible_entries(folder)) {
    std::error_code ignored;
    if (is_source(entry)) {
      sources.push_back(entry);
    } else if (depth < kDeepest && entry.filename() != "examples" &&
               fs::is_directory(entry, ignored)) {
      add_sources(entry, depth + 1, sources);
    }
  }
}

}  // namespace

fs::path main_file_of(const fs::path& sketch) {
  std::vector<fs::path> tabs = visible_entries(sketch);
  std::erase_if(tabs, [](const fs::path& path) { return path.extension() != ".ino"; });
  if (tabs.empty()) throw Error(sketch.string() + " is not a sketch: it has no .ino file");
  std::optional<fs::path> with_setup;
  for (const fs::path& tab : tabs) {
    std::string text = read_file(tab, 64 * kMebibyte);
    // Arduino's builder puts lines in front of the mark, and the compiler's error shows nothing.
    if (text.starts_with("\xEF\xBB\xBF") || text.starts_with("\xFF\xFE") ||
        text.starts_with("\xFE\xFF")) {
      throw Error(
          Location{tab.string()},
          "Arduino's builder can't read a byte-order mark; save the file as UTF-8 without one");
    }
    std::erase_if(text, [](unsigned char c) { return std::isspace(c) != 0; });
    if (!with_setup && text.find("voidsetup(") != std::string::npos) with_setup = tab;
  }
  // Arduino insists on the folder's name, but a copy or a checkout often has another.
  const auto named = std::ranges::find(tabs, sketch.filename(), &fs::path::stem);
  return named != tabs.end() ? *named : with_setup.value_or(tabs.front());
}

bool is_library(const fs::path& folder) {
  const std::vector<fs::path> entries = visible_entries(folder);
  return std::any_of(entries.begin(), entries.end(), is_source);
}

std::vector<fs::path> sources_in(const fs::path& folder) {
  std::vector<fs::path> sources;
  add_sources(folder, 0, sources);
  return sources;
}

std::vector<fs::path> libraries_in(const std::vector<fs::path>& folders) {
  std::vector<fs::path> libraries;
  for (const fs::path& folder : folders) {
    for (const fs::path& each :
         is_library(folder) ? std::vector{folder} : visible_entries(folder)) {
      std::error_code ignored;
      if (fs::is_directory(each, ignored) && is_library(each)) libraries.push_back(each);
    }
  }
  return libraries;
}

}  // namespace signrig
