#include "emulator/live/debug/traffic_log.h"

#include <utility>

namespace signrig {

void TrafficLog::put(TrafficRow& row) {
  const std::scoped_lock lock(mutex_);
  ++changes_;
  if (row.number == 0) row.number = ++rows_;
  if (!untaken_.empty() && untaken_.back().number == row.number) untaken_.pop_back();
  if (untaken_.size() == kMostTrafficRows) untaken_.pop_front();
  untaken_.push_back(row);
}

void TrafficLog::record(const Journal::Entry& entry) {
  const std::scoped_lock lock(mutex_);
  if (journal_.entries.size() == kMostJournalEntries) {
    journal_.entries.pop_front();
    journal_.from_power_on = false;
  }
  journal_.entries.push_back(entry);
}

void TrafficLog::restart_journal(Journal fresh) {
  const std::scoped_lock lock(mutex_);
  journal_ = std::move(fresh);
}

std::uint64_t TrafficLog::changes() const {
  const std::scoped_lock lock(mutex_);
  return changes_;
}

std::deque<TrafficRow> TrafficLog::take_rows() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(untaken_, {});
}

Journal TrafficLog::journal() const {
  const std::scoped_lock lock(mutex_);
  return journal_;
}

}  // namespace signrig
