#include "emulator/devices/boards/scan_meter.h"

#include <bit>
#include <map>
#include <vector>

namespace signrig::avr {
namespace {

constexpr Cycle kShortestWindow = 8 * kCyclesPerMillisecond;
constexpr Cycle kUsualWindow = 25 * kCyclesPerMillisecond;
constexpr Cycle kSlowestScan = 125 * kCyclesPerMillisecond;
// A line that comes back this soon, with no other between, is being dimmed.
constexpr Cycle kLongestDimmingGap = kCyclesPerMillisecond / 4;
constexpr std::size_t kRepeatsSampled = 9;

template <typename Visit>
void for_each_bit(std::uint64_t bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

}  // namespace

template <typename Visit>
void ScanMeter::go_back(Cycle now, Cycle from, Visit visit) const {
  Cycle end = now;
  for (std::size_t steps = 0; steps < states_.size() && end > from; ++steps) {
    const State& state = states_.ago(steps);
    if (!visit(state, end - std::max(state.start, from))) return;
    end = state.start;
  }
}

std::optional<Cycle> ScanMeter::period(Cycle now) const {
  const Cycle from = now - std::min(now, 3 * kSlowestScan);
  if (is_dark_since(from)) return std::nullopt;
  std::vector<Cycle> lengths;
  go_back(now, from, [&](const State& state, Cycle length) {
    if (state.pixels != 0) lengths.push_back(length);
    return lengths.size() < 64;
  });
  if (lengths.empty()) return std::nullopt;
  // Ghosts are short, and a line on which the scan has stalled is rare.
  std::ranges::sort(lengths);
  const Cycle least_length = lengths[(lengths.size() - 1) * 7 / 8] / 4;

  std::map<std::pair<std::uint32_t, std::uint64_t>, Cycle> seen_at;
  std::vector<Cycle> repeats;
  const State* later = nullptr;
  go_back(now, from, [&](const State& state, Cycle length) {
    if (state.pixels == 0 || length < least_length) return true;
    const bool continues = later != nullptr && later->lines == state.lines &&
                           later->start - state.start - length < kLongestDimmingGap;
    later = &state;
    if (continues) return true;
    Cycle& seen = seen_at[{state.lines, state.pixels}];
    if (seen != 0 && seen - state.start <= kSlowestScan) repeats.push_back(seen - state.start);
    seen = state.start;
    return repeats.size() < kRepeatsSampled;
  });
  if (repeats.empty()) return std::nullopt;
  std::ranges::sort(repeats);
  return repeats[(repeats.size() - 1) / 2];
}

Cycle ScanMeter::window(Cycle now) const {
  const auto scan = period(now);
  return scan ? *scan * std::max<Cycle>(2, kShortestWindow / *scan) : kUsualWindow;
}

ScanMeter::Sight ScanMeter::look(Cycle now) const {
  struct Line {
    Cycle selected = 0;
    std::array<Cycle, 64> lit{};
  };
  const Cycle from = now - std::min(now, window(now));
  if (is_dark_since(from)) return {};
  std::array<Line, kLines> lines{};
  go_back(now, from, [&](const State& state, Cycle length) {
    for_each_bit(state.lines, [&](int line) {
      lines[line].selected += length;
      for_each_bit(state.pixels, [&](int pixel) { lines[line].lit[pixel] += length; });
    });
    return true;
  });
  Cycle brightest = 0;
  for (const Line& line : lines) brightest = std::max(brightest, std::ranges::max(line.lit));

  Sight sight;
  std::vector<double> shares;
  const auto is_like = [](Cycle time, Cycle other) { return time > 0 && 5 * time >= 2 * other; };
  for (std::size_t index = 0; index < kLines; ++index) {
    const Line& line = lines[index];
    const Cycle best = std::ranges::max(line.lit);
    // Lines may get unequal turns, so a faint one counts if it is lit for most of its own.
    const bool fills_its_turn = 2 * best > line.selected && 12 * best > brightest;
    if (!is_like(best, brightest) && !fills_its_turn) continue;
    for (std::size_t pixel = 0; pixel < line.lit.size(); ++pixel) {
      if (is_like(line.lit[pixel], best)) sight.lines[index] |= std::uint64_t{1} << pixel;
    }
    shares.push_back(static_cast<double>(best) / static_cast<double>(line.selected));
  }
  // The median, since the last line of a scan may stay selected through a pause.
  std::ranges::sort(shares);
  if (!shares.empty()) sight.level = shares[shares.size() / 2];
  return sight;
}

}  // namespace signrig::avr
