// How what a sign did differs from what a capture says. reports/difference_text.h puts it in words.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "conformance/firmware/replies/malformation.h"
#include "emulator/bench/firmware_fault.h"
#include "emulator/capture/fields.h"
#include "emulator/capture/observation.h"

namespace signrig::conformance {

// Both values are spelled as a capture spells them. A field that was not reported has none.
struct WrongValue {
  const Field* field;
  std::optional<std::string> expected;
  std::optional<std::string> actual;

  bool operator==(const WrongValue&) const = default;
};

// One of these fields should have changed; if none are named, anything that the sign reports.
struct NoChange {
  std::vector<std::string> fields;

  bool operator==(const NoChange&) const = default;
};

// What is awaited on a link: these bytes, and then the reply to this query. Silence has neither.
struct Awaited {
  Bytes bytes = {};
  std::optional<Source> reply_to = {};

  bool operator==(const Awaited&) const = default;
};

struct ReplyFault {
  enum class Kind {
    kMissing,
    kCutOff,
    kEndless,
    kUnasked,
    kWrongHeader,
    kMalformed,
    kWrongBytes,
    kSwallowed,    // It is missing, but the next query is answered at once.
    kBusy,         // The sign answered nothing for `silence`.
    kAfterWindow,  // It was busy, and answered after the time that the capture allows.
  };

  Kind kind;
  Link link = Link::kUsb;
  Awaited expected = {};
  Bytes actual = {};
  std::optional<Malformation> malformation = {};
  std::chrono::nanoseconds silence{};

  // Of the first byte that is not the one expected.
  std::size_t offset() const;

  bool operator==(const ReplyFault&) const = default;
};

using Difference = std::variant<WrongValue, NoChange, ReplyFault, FirmwareFault>;

constexpr std::string_view kReplyField = "reply";
constexpr std::string_view kFirmwareField = "firmware";

// A field's name, kReplyField or kFirmwareField.
std::string_view field_of(const Difference& difference);

// How a picture was learnt: from the reply to Q, or by looking at the lights.
enum class PictureSource { kReported, kShown };

struct PictureDifference {
  PictureSource source;
  Picture expected;
  Picture actual;
  Picture marks;  // kWrongPixel where they differ, dark elsewhere.

  std::size_t wrong_pixels() const;

  bool operator==(const PictureDifference&) const = default;
};

constexpr char kWrongPixel = 'X';

struct Mismatch {
  std::vector<Difference> fields;
  std::optional<PictureDifference> picture;

  bool empty() const { return fields.empty() && !picture; }
  // The first of the fields, if that is of this type.
  template <typename Type>
  const Type* first() const {
    return fields.empty() ? nullptr : std::get_if<Type>(&fields.front());
  }

  bool operator==(const Mismatch&) const = default;
};

}  // namespace signrig::conformance
