#include "emulator/devices/sketch/source_lines.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>
#include <string_view>

#include "support/at_scope_exit.h"

namespace signrig::sketch {
namespace {

bool is_users_file(std::string_view file) {
  const auto has = [&](std::string_view part) { return file.find(part) != std::string_view::npos; };
  return !has("/cores/signrig/") && !has("/platform/libraries/") && !has("/libsanitizer/") &&
         !file.starts_with("/usr/include/");
}

Dwarf_Word number_of(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  dwarf_formudata(dwarf_attr(&entry, name, &attribute), &number);
  return number;
}

}  // namespace

SourceLines::SourceLines(const std::filesystem::path& program) {
  const int file = ::open(program.c_str(), O_RDONLY | O_CLOEXEC);
  dwarf_.reset(dwarf_begin(file, DWARF_C_READ), [file](Dwarf* dwarf) {
    dwarf_end(dwarf);
    ::close(file);
  });
}

// More than one if functions were inlined.
std::vector<CodePlace::Call> SourceLines::calls_at(std::uint32_t address) const {
  Dwarf_Die unit;
  if (dwarf_addrdie(dwarf_.get(), address, &unit) == nullptr) return {};
  Dwarf_Line* row = dwarf_getsrc_die(&unit, address);
  const char* file = dwarf_linesrc(row, nullptr, nullptr);
  int line = 0;
  dwarf_lineno(row, &line);
  Dwarf_Files* files = nullptr;
  dwarf_getsrcfiles(&unit, &files, nullptr);

  Dwarf_Die* innermost = nullptr;
  Dwarf_Die* scopes = nullptr;
  const AtScopeExit free_both([&] {
    std::free(innermost);
    std::free(scopes);
  });
  std::vector<CodePlace::Call> calls;
  const auto add = [&](const char* function) {
    if (file == nullptr || !is_users_file(file)) return;
    calls.push_back({function != nullptr ? function : "",
                     std::filesystem::path(file).filename().string(), line});
  };
  const int depth =
      dwarf_getscopes(&unit, address, &innermost) > 0 ? dwarf_getscopes_die(innermost, &scopes) : 0;
  if (depth <= 0) add(nullptr);
  for (Dwarf_Die& scope : std::span(scopes, std::max(depth, 0))) {
    const int tag = dwarf_tag(&scope);
    if (tag != DW_TAG_subprogram && tag != DW_TAG_inlined_subroutine) continue;
    add(dwarf_diename(&scope));
    if (tag == DW_TAG_subprogram) break;
    file = dwarf_filesrc(files, number_of(scope, DW_AT_call_file), nullptr, nullptr);
    line = static_cast<int>(number_of(scope, DW_AT_call_line));
  }
  return calls;
}

CodePlace SourceLines::locate(std::span<const std::uint32_t> addresses,
                              std::size_t most_calls) const {
  const std::lock_guard lock(mutex_);
  std::vector<CodePlace::Call> calls;
  for (const std::uint32_t address : addresses) {
    const auto [entry, is_new] = known_.try_emplace(address);
    if (is_new) entry->second = calls_at(address);
    for (const CodePlace::Call& call : entry->second) {
      const bool is_recursion = !calls.empty() && calls.back() == call;
      if (!is_recursion && calls.size() < most_calls) calls.push_back(call);
    }
  }
  return {.calls = std::move(calls)};
}

}  // namespace signrig::sketch
