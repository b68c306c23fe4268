#include "emulator/devices/sketch/block_lines.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>

#include <algorithm>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "support/unique_fd.h"

namespace signrig::sketch {
namespace {

bool calls_the_trace(Dwarf_Die& site) {
  Dwarf_Attribute attribute;
  Dwarf_Die callee;
  if (dwarf_formref_die(dwarf_attr(&site, DW_AT_call_origin, &attribute), &callee) == nullptr)
    return false;
  const char* name = dwarf_diename(&callee);
  return name != nullptr && std::string_view(name).ends_with("__sanitizer_cov_trace_pc");
}

// The ids of the blocks under this entry: see runtime/code_trace.h.
void find_blocks(Dwarf_Die& entry, std::set<Dwarf_Addr>& blocks) {
  Dwarf_Attribute attribute;
  Dwarf_Addr id = 0;
  if (dwarf_tag(&entry) == DW_TAG_call_site && calls_the_trace(entry) &&
      dwarf_formaddr(dwarf_attr(&entry, DW_AT_call_return_pc, &attribute), &id) == 0) {
    blocks.insert(id);
  }
  Dwarf_Die child;
  for (int done = dwarf_child(&entry, &child); done == 0; done = dwarf_siblingof(&child, &child))
    find_blocks(child, blocks);
}

struct LineRow {
  Dwarf_Addr address = 0;
  const char* file = nullptr;
  int line = 0;
  bool ends_function = false;
};

// By address.
std::vector<LineRow> rows_of(Dwarf_Die& unit) {
  Dwarf_Lines* table = nullptr;
  std::size_t count = 0;
  if (dwarf_getsrclines(&unit, &table, &count) != 0) return {};
  std::vector<LineRow> rows(count);
  for (std::size_t index = 0; index < count; ++index) {
    Dwarf_Line* stored = dwarf_onesrcline(table, index);
    LineRow& row = rows[index];
    dwarf_lineaddr(stored, &row.address);
    dwarf_lineno(stored, &row.line);
    dwarf_lineendsequence(stored, &row.ends_function);
    row.file = dwarf_linesrc(stored, nullptr, nullptr);
  }
  return rows;
}

}  // namespace

BlockLines::BlockLines(const std::filesystem::path& program) {
  const UniqueFd file(::open(program.c_str(), O_RDONLY | O_CLOEXEC));
  const std::unique_ptr<Dwarf, decltype(&dwarf_end)> dwarf(dwarf_begin(file.get(), DWARF_C_READ),
                                                           dwarf_end);
  std::map<std::string, std::multimap<int, std::uint32_t>> by_name;
  Dwarf_CU* next = nullptr;
  for (Dwarf_Die unit;
       dwarf_get_units(dwarf.get(), next, &next, nullptr, nullptr, &unit, nullptr) == 0;) {
    std::set<Dwarf_Addr> blocks;
    find_blocks(unit, blocks);
    const std::vector<LineRow> rows = rows_of(unit);
    Dwarf_Addr function_start = 0;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      if (row == rows.begin() || std::prev(row)->ends_function) function_start = row->address;
      const auto later =
          std::ranges::upper_bound(row, rows.end(), row->address, {}, &LineRow::address);
      if (row->ends_function || row->file == nullptr || later == rows.end()) continue;
      // A row belongs to the blocks that begin in it. Failing that, it belongs to the block that
      // it lies in, and a function's prologue to the function's first block.
      auto first = blocks.upper_bound(row->address);
      auto last = blocks.upper_bound(later->address);
      if (first == last && first != blocks.begin() && *std::prev(first) > function_start) --first;
      if (first == last && last != blocks.end()) ++last;
      for (; first != last; ++first)
        by_name[row->file].emplace(row->line, static_cast<std::uint32_t>(*first));
    }
  }
  std::error_code ignored;
  for (auto& [name, lines] : by_name)
    blocks_[std::filesystem::weakly_canonical(name, ignored)].merge(lines);
}

BlockLines::Reach BlockLines::reach_of(const std::filesystem::path& file, int line,
                                       std::span<const std::uint32_t> blocks_run) const {
  const auto lines = blocks_.find(file);
  if (lines == blocks_.end() || !lines->second.contains(line)) return Reach::kNoCode;
  const auto [first, last] = lines->second.equal_range(line);
  const bool has_run = std::any_of(first, last, [blocks_run](const auto& entry) {
    return std::ranges::binary_search(blocks_run, entry.second);
  });
  return has_run ? Reach::kReached : Reach::kUnreached;
}

}  // namespace signrig::sketch
