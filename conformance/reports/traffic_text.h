// The traffic of a failure, for the terminal and the page. No byte of it is left out.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "conformance/firmware/runner/results.h"

namespace signrig::conformance {

// As a capture spells them, with a count for a long run: "I.0." "ff"*64 "$" EOT.
std::string spell_with_repeats(ByteView bytes);

// "usb >" for what was sent, "bus <" for a reply.
std::string name_direction(const Transfer& transfer);

struct TrafficRow {
  Time time;
  std::string direction;
  std::string bytes;
  std::string words;
};

// A row for each transfer, except that one row stands for all repeats of a query and its reply.
std::vector<TrafficRow> traffic_rows(std::span<const Transfer> traffic);

// "the sign rejected 9F "S3": its error display is lit ...". Empty if it rejected nothing.
std::string describe_rejection(std::span<const Transfer> traffic);

}  // namespace signrig::conformance
