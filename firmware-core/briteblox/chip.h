// The firmware of one BriteBlox chip: one colour of one 5 x 7 board. Its line is Link::kUsb.
#pragma once

#include <stdint.h>

#include "firmware-core/base/board.h"
#include "firmware-core/base/time.h"
#include "firmware-core/briteblox/decoder.h"
#include "firmware-core/briteblox/patterns.h"

namespace signrig {
namespace firmware {

// The saved address, then the command of the saved speed. Zero means not saved.
constexpr uint8_t kChipEepromBytes = 2;

// The address of a chip that has none saved, from its reading of RIN.
uint8_t measured_address(ChipColour colour, uint16_t chain_reading);

class Chip {
 public:
  // The board must outlive the chip.
  Chip(Board& board, ChipColour colour) : board_(board), colour_(colour) {}

  // Call it once, first.
  void start(Millis now);
  // The latest reading of RIN, from 0 to 1023. It counts when the chip looks for its address.
  void sense_chain(uint16_t reading) { chain_reading_ = reading; }

  void advance(Millis now);
  Millis idle_time() const { return deaf_.remaining(now_); }

  // Takes a byte at the time of the last advance. Returns whether it completed a command.
  bool receive(uint8_t byte);

  const Tile& tile() const { return tile_; }
  uint8_t address() const { return address_; }  // 0 while it has none.
  Baud speed() const { return speed_of(speed_command_); }
  bool is_deaf() const { return deaf_.running(); }
  const ChipDecoder& decoder() const { return decoder_; }
  bool awaits_column() const { return next_column_ < kTileColumns; }

 private:
  // What ends a spell of deafness.
  enum class Waking : uint8_t { kTakeAddress, kShowSpeed, kSendVersion };

  void obey(ChipCommand command, uint8_t argument);
  void obey_as_named(ChipCommand command);
  void find_address();
  void set_speed(ChipCommand command);
  void go_deaf(uint16_t time, Waking waking);
  void wake();
  void show_address();

  Board& board_;
  ChipDecoder decoder_;
  Timer deaf_;
  Millis now_ = 0;
  uint16_t chain_reading_ = 0;
  Tile tile_ = {};
  ChipColour colour_;
  ChipCommand speed_command_ = ChipCommand::kFirstSpeed;
  Waking waking_ = Waking::kTakeAddress;
  uint8_t address_ = 0;
  uint8_t next_column_ = kTileColumns;  // At kTileColumns, data is not for this chip.
};

inline bool Chip::receive(uint8_t byte) {
  if (is_deaf()) return false;
  const ChipDecoder::Meaning meaning = decoder_.feed(byte, address_);
  if (meaning == ChipDecoder::Meaning::kData) {
    if (next_column_ < kTileColumns) tile_.columns[next_column_++] = byte;
    return false;
  }
  const bool named = meaning == ChipDecoder::Meaning::kAddress && byte == address_;
  next_column_ = named ? 0 : kTileColumns;
  if (meaning != ChipDecoder::Meaning::kCommand) return false;
  obey(decoder_.command(), decoder_.argument());
  return true;
}

}  // namespace firmware
}  // namespace signrig
