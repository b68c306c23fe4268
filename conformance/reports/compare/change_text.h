// One change between two releases, in words.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/firmware/compare/comparison.h"
#include "conformance/firmware/replies/mismatch.h"

namespace signrig::conformance {

// Nothing here has been made printable yet.
struct ChangeText {
  std::string subject;  // "the speed of the USB port"
  // Both are empty if there are pictures.
  std::string before = {};
  std::string after = {};
  std::optional<PictureDifference> pictures = {};  // OLD's is the expected one.
};

ChangeText text_of(const FoundChange& change);
// One line: "the lit LEDs: was 3, is 3 7".
std::string headline_of(const FoundChange& change);

std::string_view name_of(Assessment::Kind kind);

// What the example sends, as the lines of a capture.
std::vector<std::string> traffic_of(const FoundChange& change);
// Sentences on what the guide makes of it, and on what its capture can't do.
std::vector<std::string> remarks_on(const FoundChange& change, const Comparison& comparison);

// "sign.ino:12" or "sign.ino:12-14".
std::string place_of(const Hunk::Lines& lines);
// Each line behind its sign, as in a diff. Of a long hunk, only the start of each side.
std::vector<std::string> lines_of(const Hunk& hunk);

// The file that is saved for it.
std::string capture_text(const FoundChange& change, const Comparison& comparison);

}  // namespace signrig::conformance
