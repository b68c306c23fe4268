// The checks that need only one passage.
#pragma once

#include "conformance/lint/findings.h"

namespace signrig::narration {
class MarqueeNarrator;
}

namespace signrig::conformance::lint {

// Names the one mistake behind a passage that a sign did not carry out.
void check_refusal(const Passage& passage, const Reporter& reporter);
// On the bus, a string that was cut short by what may or may not be meant as a header.
bool is_broken_string(const Passage& passage);
void report_unescaped_high_byte(const Passage& passage, const Reporter& reporter);

// For commands that were carried out.
void check_text(const Passage& passage, const firmware::State& after, const Reporter& reporter);
void check_image(const Passage& passage, const Reporter& reporter);
void check_readings(const Passage& passage, Protocol protocol, const Reporter& reporter);

// Returns whether the passage is a whole update or a command that means something.
bool check_marquee(const Passage& passage, bool after_command, const Reporter& reporter);
void check_chip_address(const Passage& passage, const narration::MarqueeNarrator& marquee,
                        const Reporter& reporter);

}  // namespace signrig::conformance::lint
