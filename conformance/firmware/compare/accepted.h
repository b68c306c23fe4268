// Changes that were meant. An entry lists each place where its change was seen, and what NEW did
// there, so that it can't hide another change.
#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "conformance/firmware/compare/traces/yardstick.h"

namespace signrig::conformance {

struct Occurrence {
  std::uint64_t digest;                // Of the round, the topic and both values.
  std::optional<std::int64_t> amount;  // NEW's, if it is measured and so may vary a little.

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 sees a null pointer in the comparison.
  auto operator<=>(const Occurrence&) const = default;
};

std::vector<Occurrence> occurrences_of(const Round& round, std::span<const Divergence> divergences);

struct AcceptedChange {
  std::string what;
  std::string reason;
  Location where;
  std::size_t rounds = 0;  // In which this run has seen it.
};

class AcceptedChanges {
 public:
  AcceptedChanges() = default;
  // Throws, with the place, at the first mistake.
  explicit AcceptedChanges(const std::filesystem::path& file);

  const std::vector<AcceptedChange>& entries() const { return entries_; }
  // Removes the divergences that are accepted, and returns the indices of the entries that did so.
  std::set<std::size_t> excuse(const Round& round, const Yardstick& yardstick,
                               std::vector<Divergence>& divergences) const;

 private:
  std::vector<AcceptedChange> entries_;
  std::multimap<std::uint64_t, std::pair<Occurrence, std::size_t>> occurrences_;  // With the entry.
};

struct ChangeToAccept {
  std::string what;
  std::vector<Occurrence> occurrences;
};

// Adds them to the file, which need not exist. All that it holds is kept.
void accept_changes(const std::filesystem::path& file, std::span<const ChangeToAccept> changes);

}  // namespace signrig::conformance
