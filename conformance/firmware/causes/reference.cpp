#include "conformance/firmware/causes/reference.h"

#include "conformance/firmware/runner/runner.h"
#include "conformance/firmware/targets/native_target.h"
#include "support/error.h"

namespace signrig::conformance {
namespace {

// Further back than this, a command is taken not to matter.
constexpr std::size_t kMostPartsTried = 16;

// Two are equal if the reference did the same, as far as the checks can tell.
struct Seen {
  enum class Kind { kPassed, kFailed, kStalled, kInvalid };
  Kind kind;
  Mismatch mismatch = {};

  bool operator==(const Seen&) const = default;
};

Seen seen_by_reference(const std::optional<Capture>& capture) {
  if (!capture) return {Seen::Kind::kInvalid};
  NativeTarget reference;
  try {
    const CaptureResult result = run_capture(*capture, reference);
    if (!result.stalls.empty()) return {Seen::Kind::kStalled};
    if (!result.failure) return {Seen::Kind::kPassed};
    return {Seen::Kind::kFailed, result.failure->mismatch};
  } catch (const Error&) {
    return {Seen::Kind::kInvalid};
  }
}

}  // namespace

bool reference_passes(const Capture& capture) {
  return seen_by_reference(capture).kind == Seen::Kind::kPassed;
}

PartList parts_that_matter(const CaptureParts& parts, const PartList& kept, std::size_t first,
                           std::size_t last) {
  const Seen with_all = seen_by_reference(parts.assemble(kept, first, last));
  PartList matter;
  std::size_t tried = 0;
  for (auto index = kept.rbegin(); index != kept.rend() && tried < kMostPartsTried; ++index) {
    const Part& part = parts[*index];
    if (!part.acts() && part.kind != Part::Kind::kQuery) continue;
    ++tried;
    PartList others = kept;
    std::erase(others, *index);
    if (seen_by_reference(parts.assemble(others, first, last)) != with_all) {
      matter.insert(matter.begin(), *index);
    }
  }
  return matter;
}

}  // namespace signrig::conformance
