// The times and the corner cases are those seen on the production firmware in a simulator.
#include "firmware-core/briteblox/chip.h"

namespace signrig {
namespace firmware {
namespace {

constexpr uint16_t kAddressingTime = 1300;
constexpr uint16_t kSpeedChangeTime = 100;
constexpr uint16_t kVersionDelay = 200;
constexpr uint16_t kMakeWayTime = 600;

constexpr uint16_t kSavedAddressCell = 0;
constexpr uint16_t kSavedSpeedCell = 1;

const uint8_t kChipVersion[] SIGNRIG_FLASH = {'3', '.', '4'};

// The argument of kShowAddress names a board, every chip, or one chip.
bool is_to_be_shown(uint8_t argument, uint8_t address) {
  if (argument >= kFirstChipAddress) return argument == address;
  if (argument > kBoardNumberMask) return true;
  return address != 0 && argument == (address & kBoardNumberMask);
}

}  // namespace

uint8_t measured_address(ChipColour colour, uint16_t chain_reading) {
  return static_cast<uint8_t>(static_cast<uint8_t>(colour) + kBoardNumberMask - chain_reading / 16);
}

void Chip::start(Millis now) {
  now_ = now;
  const auto saved = static_cast<ChipCommand>(board_.read_eeprom(kSavedSpeedCell));
  if (selects_speed(saved)) speed_command_ = saved;
  board_.set_speed(Link::kUsb, speed());
  find_address();
}

void Chip::advance(Millis now) {
  now_ = now;
  if (deaf_.expired(now)) wake();
}

void Chip::obey(ChipCommand command, uint8_t argument) {
  const bool named = address_ != 0 && argument == address_;
  switch (command) {
    case ChipCommand::kShowAddress:
      if (is_to_be_shown(argument, address_)) show_address();
      break;
    case ChipCommand::kFindAddress: find_address(); break;
    case ChipCommand::kEraseEeprom:
      board_.update_eeprom(kSavedAddressCell, 0);
      board_.update_eeprom(kSavedSpeedCell, 0);
      break;
    case ChipCommand::kSaveSpeed:
      board_.update_eeprom(kSavedSpeedCell, static_cast<uint8_t>(speed_command_));
      set_speed(speed_command_);
      break;
    case ChipCommand::kEraseSpeed: board_.update_eeprom(kSavedSpeedCell, 0); break;
    case ChipCommand::kSendVersion:
      // The chips share one wire back to the host, so the others keep off it.
      go_deaf(named ? kVersionDelay : kMakeWayTime,
              named ? Waking::kSendVersion : Waking::kShowSpeed);
      break;
    default:
      if (selects_speed(command)) {
        set_speed(command);
      } else if (named) {
        obey_as_named(command);
      }
  }
}

void Chip::obey_as_named(ChipCommand command) {
  switch (command) {
    case ChipCommand::kIncrementAddress:
      if (address_ != 0xFF) ++address_;
      break;
    case ChipCommand::kDecrementAddress:
      if (address_ != kFirstChipAddress) --address_;
      break;
    case ChipCommand::kSetAddress:
      if (decoder_.new_address() >= kFirstChipAddress) address_ = decoder_.new_address();
      break;
    case ChipCommand::kSaveAddress: board_.update_eeprom(kSavedAddressCell, address_); break;
    case ChipCommand::kEraseAddress:
      address_ = 0;
      board_.update_eeprom(kSavedAddressCell, 0);
      return;
    default: return;
  }
  show_address();
}

void Chip::find_address() {
  tile_ = {};
  go_deaf(kAddressingTime, Waking::kTakeAddress);
}

void Chip::set_speed(ChipCommand command) {
  speed_command_ = command;
  board_.set_speed(Link::kUsb, speed());
  go_deaf(kSpeedChangeTime, Waking::kShowSpeed);
}

void Chip::go_deaf(uint16_t time, Waking waking) {
  deaf_.start(now_, time);
  waking_ = waking;
}

void Chip::wake() {
  deaf_.stop();
  switch (waking_) {
    case Waking::kTakeAddress:
      address_ = board_.read_eeprom(kSavedAddressCell);
      if (address_ < kFirstChipAddress) address_ = measured_address(colour_, chain_reading_);
      show_address();
      break;
    case Waking::kShowSpeed: tile_ = speed_pattern(speed()); break;
    case Waking::kSendVersion:
      for (const uint8_t& character : kChipVersion)
        board_.transmit(Link::kUsb, from_flash(character));
      break;
  }
}

void Chip::show_address() {
  tile_ = address_pattern(address_ & kBoardNumberMask, colour_);
}

}  // namespace firmware
}  // namespace signrig
