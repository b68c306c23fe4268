// Judging a reply while leaving out what depends on timing or on whose firmware it is.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "conformance/judge/mismatch.h"
#include "conformance/replies/observation.h"

namespace signrig::conformance {

// What `ignoring` takes besides a field: "matrix", "glyphs", or one LED as "led.3".
bool is_ignorable_part(std::string_view name);

// `is_ours` is asked only for "glyphs", of which other firmware keeps only the colours.
Observation without(Observation observation, std::span<const std::string> ignored,
                    const std::function<bool()>& is_ours);

// Whether the same colours are in use, whatever the shapes.
Mismatch judge_colours(const Picture& expected, const Picture& actual);

}  // namespace signrig::conformance
