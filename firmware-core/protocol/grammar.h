// The wire format of every command, as data.
#pragma once

#include <stdint.h>

#include "firmware-core/protocol/command.h"
#include "firmware-core/protocol/dialect.h"

namespace signrig {
namespace firmware {

enum class Field : uint8_t {
  kEnd,  // The command is complete.

  // One byte each.
  kLed,
  kMorseLed,
  kDimmer,
  kMerge,
  kLoop,
  kAlignment,
  kTransition,
  kPosition,
  kFont,
  kColour,
  kBarHeight,
  kAddress,
  kUsbSpeed,
  kBusSpeed,
  kGlobalAddress,

  // A fixed number of bytes.
  kLevel,
  kRowColours,
  kTiming,

  // Ended by $ or ESC.
  kLedList,
  kPlanes,
  kSerial,
  kNotes,

  // Ended by ESC.
  kString,
  kMorseText,

  // These very characters.
  kHash = '#',
  kEquals = '=',
  kLetterD = 'D',
};

enum class Reach : uint8_t {
  kAnyLink,
  kUsbOnly,
  kQuery,  // On the bus only where signs reply there.
};

struct Syntax {
  uint8_t name[2];  // The second is 0 in a name of one byte.
  Operation operation;
  Features needs;
  Reach reach;
  Field fields[5];  // Up to the first kEnd.
};

// Finds the command with this name, whether or not a given dialect has what it needs.
bool find_syntax(uint8_t first, uint8_t second, Syntax& syntax);

// The command, in flash, that a one-byte shortcut stands for, or nullptr.
const uint8_t* find_shortcut(uint8_t name);

}  // namespace firmware
}  // namespace signrig
