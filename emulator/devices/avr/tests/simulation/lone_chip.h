// A chip on no board, running a few words of machine code.
#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "emulator/bench/fault_words.h"
#include "emulator/devices/avr/chip/microcontroller.h"

namespace signrig::avr {

using Words = std::vector<unsigned>;

constexpr std::uint16_t kGpior1 = 0x4A;
constexpr unsigned kStayHere = 0xCFFF;  // rjmp .-2

inline unsigned ldi(unsigned reg, unsigned value) {
  return 0xE000 | (value & 0xF0) << 4 | (reg - 16) << 4 | (value & 0xF);
}

// A jump from the reset vector leads to the words, which follow the vectors. The handler of
// timer 0's overflow counts in r2.
inline std::shared_ptr<const Flash> flash_with(const ChipKind& chip, const Words& words) {
  Words all(std::size_t{2} * chip.vectors);
  all[0] = 0xC000 | (2 * chip.vectors - 1);
  const std::size_t overflow = std::size_t{2} * (chip.timers[0].first_vector + 2);
  all[overflow] = 0x9423;
  all[overflow + 1] = 0x9518;
  all.insert(all.end(), words.begin(), words.end());
  Program program{.chip = &chip,
                  .flash = Bytes(chip.flash_bytes, 0xFF),
                  .programmed = std::vector<bool>(chip.flash_bytes)};
  for (std::size_t at = 0; at < 2 * all.size(); ++at) {
    program.flash[at] = static_cast<std::uint8_t>(all[at / 2] >> 8 * (at % 2));
    program.programmed[at] = true;
  }
  return std::make_shared<Flash>(std::move(program));
}

struct LoneChip final : Surroundings {
  explicit LoneChip(const std::shared_ptr<const Flash>& flash) : chip(flash) {}

  void port_changed(Port port) override {
    edges = edges * 31 + chip.cpu().cycle() + port;
    emitted.push_back(chip.cpu().data(kGpior1));
  }
  void sent(std::size_t /*usart*/, const Usart::Frame& frame) override { edges += frame.end; }
  std::uint8_t& eeprom_cell(std::uint16_t offset) override { return eeprom.at(offset); }
  void eeprom_written() override {}
  void went_wrong(const FirmwareFault& what) override { fault = describe(what); }

  auto state() const {
    const Cpu& cpu = chip.cpu();
    return std::tuple(cpu.cycle(), cpu.pc(), int{cpu.status()}, cpu.may_interrupt(), edges, fault);
  }

  Microcontroller chip;
  Bytes eeprom = Bytes(kAtmega2560.eeprom_bytes, 0xFF);
  std::uint64_t edges = 0;  // A hash of when its pins changed.
  Bytes emitted;            // What GPIOR1 held each time.
  std::string fault;
};

}  // namespace signrig::avr
