// The words for each way in which a sign can differ from a capture.
#pragma once

#include <string>

#include "conformance/firmware/replies/mismatch.h"

namespace signrig::conformance {

// Not yet made printable. A FirmwareFault has only words.
struct DifferenceText {
  std::string words;
  std::string expected = {};
  std::string actual = {};
};

DifferenceText text_of(const Difference& difference);

// "two hex digits for column 3 of plane 1"
std::string describe_expected(const Malformation::Expected& expected);
// "at offset 8, expected _, G or 7 for L7 but found "$""
std::string describe_malformation(const Malformation& malformation);

// "the shown picture"
std::string name_picture(PictureSource source);
// "the shown picture: 2 pixels differ, from column 0, row 5"
std::string describe_picture(const PictureDifference& pictures);

}  // namespace signrig::conformance
