#include "emulator/avr/chip/cpu.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdarg>
#include <cstdlib>
#include <mutex>
#include <new>
#include <utility>

// clang-format off
#include <sim_avr.h>
#include <sim_core.h>
#include <avr_watchdog.h>
// clang-format on

namespace signrig::avr {
namespace {

// simavr reports a wild access and then makes it, so both spaces are as large as an address can
// reach. Pages that are never touched cost nothing.
constexpr std::size_t kDataSpace = std::size_t{1} << 16;
constexpr std::size_t kProgramSpace = std::size_t{1} << 24;

constexpr std::uint16_t kSleepOpcode = 0x9588;
constexpr std::uint16_t kRampz = 0x5B;
constexpr std::uint16_t kEind = 0x5C;

unsigned word_at(const std::uint8_t* flash, std::uint32_t address) {
  return flash[address] | flash[address + 1] << 8;
}

}  // namespace

Flash::Flash(Program program)
    : program_(std::move(program)),
      trapped_(static_cast<std::uint8_t*>(std::calloc(kProgramSpace, 1)), std::free) {
  if (!trapped_) throw std::bad_alloc();
  std::ranges::copy(program_.flash, trapped_.get());
  for (std::size_t at = 0; at < program_.flash.size(); at += 2) {
    if (at > 0 && (program_.programmed[at] || program_.programmed[at + 1])) continue;
    trapped_.get()[at] = kSleepOpcode & 0xFF;
    trapped_.get()[at + 1] = kSleepOpcode >> 8;
  }
}

struct Cpu::Core {
  avr_t avr{};
  avr_io_t watchdog{};
  IoSpace* io = nullptr;
  bool is_starting = true;
  bool holds_interrupts = false;
  bool watches_stack = false;
  std::uint16_t lowest_stack = 0xFFFF;
  std::string crash_cause;
  std::uint32_t crash_pc = 0;

  static Core& of(avr_t* avr) { return *static_cast<Core*>(avr->custom.data); }

  static std::uint8_t on_read(avr_t* avr, avr_io_addr_t address, void* /*unused*/) {
    return of(avr).io->read(address);
  }
  static void on_write(avr_t* avr, avr_io_addr_t address, std::uint8_t value, void* /*unused*/) {
    of(avr).io->write(address, value);
  }
  static int on_request(avr_io_t* module, std::uint32_t request, void* /*unused*/) {
    if (request == AVR_IOCTL_WATCHDOG_RESET) of(module->avr).io->reset_watchdog();
    return 0;
  }

  // Its log is the only place where simavr tells of a bad opcode, or of why it has stopped.
  static void on_log(avr_t* avr, int /*level*/, const char* format, va_list /*arguments*/) {
    if (avr == nullptr || avr->custom.data == nullptr || !of(avr).crash_cause.empty()) return;
    const auto says = [&](const char* words) {
      return std::string_view(format).find(words) != std::string_view::npos;
    };
    std::string& cause = of(avr).crash_cause;
    if (says("Invalid Opcode")) {
      cause = fmt::format("bad opcode {:04X}", word_at(avr->flash, avr->pc));
    } else if (says("Invalid write") || says("Invalid read")) {
      cause = says("write") ? "a write outside its RAM" : "a read outside its RAM";
    } else if (says("crashed")) {
      cause = "a jump beyond the end of flash";
    } else {
      return;
    }
    of(avr).crash_pc = avr->pc;
    avr->run_cycle_count = 0;
  }
};

Cpu::Cpu(std::shared_ptr<const Flash> flash)
    : flash_(std::move(flash)), data_(kDataSpace), core_(std::make_unique<Core>()) {
  static std::once_flag logger_is_set;
  std::call_once(logger_is_set, avr_global_logger_set, Core::on_log);

  const ChipKind& chip = *flash_->program().chip;
  avr_t& avr = core_->avr;
  avr.ioend = chip.ram_start - 1;
  avr.ramend = chip.ram_end;
  avr.flashend = avr.codeend = chip.flash_bytes - 1;
  avr.address_size = chip.has_long_addresses() ? 3 : 2;
  avr.rampz = chip.has_long_addresses() ? kRampz : 0;
  avr.eind = chip.has_long_addresses() ? kEind : 0;
  core_->watchdog.ioctl = Core::on_request;
  attach();
  reset();
}

Cpu::Cpu(const Cpu& other)
    : flash_(other.flash_), data_(other.data_), core_(std::make_unique<Core>(*other.core_)) {
  attach();
}

Cpu& Cpu::operator=(const Cpu& other) {
  if (this == &other) return *this;
  flash_ = other.flash_;
  data_ = other.data_;
  *core_ = *other.core_;
  attach();
  return *this;
}

Cpu::~Cpu() = default;

void Cpu::attach() {
  core_->avr.data = data_.data();
  core_->avr.custom.data = core_.get();
  core_->avr.io_port = &core_->watchdog;
  core_->watchdog.avr = &core_->avr;
}

void Cpu::claim(std::uint16_t address) {
  core_->avr.io[AVR_DATA_TO_IO(address)].r.c = Core::on_read;
  core_->avr.io[AVR_DATA_TO_IO(address)].w.c = Core::on_write;
}

void Cpu::reset() {
  avr_t& avr = core_->avr;
  std::fill_n(data_.begin(), avr.ioend + 1, 0);
  std::ranges::fill(avr.sreg, 0);
  _avr_sp_set(&avr, avr.ramend);
  avr.pc = 0;
  core_->is_starting = true;
}

Cpu::Stop Cpu::run(IoSpace& io, Cycle limit) {
  Core& core = *core_;
  avr_t& avr = core.avr;
  // Only the first instruction comes from the flash without traps. simavr never writes to either.
  const bool is_starting = std::exchange(core.is_starting, false);
  avr.flash =
      const_cast<std::uint8_t*>(is_starting ? flash_->program().flash.data() : flash_->trapped());
  core.io = &io;
  avr.state = cpu_Running;
  avr.interrupt_state = 0;
  const bool steps = is_starting || core.watches_stack || limit <= avr.cycle;
  avr.run_cycle_count = steps ? 1 : limit - avr.cycle;

  const std::uint32_t next = avr_run_one(&avr);
  if (!core.crash_cause.empty()) {
    avr.pc = core.crash_pc;
    return Stop::kCrashed;
  }
  const std::uint16_t stack = _avr_sp_get(&avr);
  // Between `out SPH`, `out SREG` and `out SPL`, the pointer is half old and half new.
  if (core.watches_stack && (word_at(avr.flash, avr.pc) & 0xFE0E) != 0xBE0E) {
    core.lowest_stack = std::min(core.lowest_stack, stack);
  }
  if (stack < avr.ioend) return crash("the stack has overflowed");
  core.holds_interrupts = avr.interrupt_state != 0;
  const Stop stop = avr.state == cpu_Sleeping ? explain_sleep() : Stop::kPaused;
  if (stop == Stop::kPaused || stop == Stop::kSleep) avr.pc = next;
  return stop;
}

Cpu::Stop Cpu::explain_sleep() {
  constexpr std::uint16_t kSmcr = 0x53;
  if (pc() == 0) {
    core_->is_starting = true;
    return Stop::kJumpedToReset;
  }
  if (!flash_->program().programmed[pc()]) return crash("a jump into empty flash");
  return (data_[kSmcr] & 1) != 0 ? Stop::kSleep : Stop::kPaused;
}

Cpu::Stop Cpu::crash(std::string cause) {
  core_->crash_cause = std::move(cause);
  return Stop::kCrashed;
}

void Cpu::pause() {
  core_->avr.run_cycle_count = 0;
}

void Cpu::idle_until(Cycle cycle) {
  core_->avr.cycle = std::max(core_->avr.cycle, cycle);
}

bool Cpu::interrupts_are_on() const {
  return core_->avr.sreg[S_I] != 0;
}

bool Cpu::may_interrupt() const {
  return interrupts_are_on() && !core_->holds_interrupts;
}

void Cpu::interrupt(int vector) {
  avr_t& avr = core_->avr;
  avr.cycle += 2 + _avr_push_addr(&avr, avr.pc);
  avr.sreg[S_I] = 0;
  avr.pc = 4 * vector;
}

Cycle Cpu::cycle() const {
  return core_->avr.cycle;
}

std::uint32_t Cpu::pc() const {
  return core_->avr.pc;
}

std::uint8_t Cpu::bits_written() const {
  const unsigned opcode = word_at(core_->avr.flash, pc());
  return static_cast<std::uint8_t>((opcode & 0xFD00) == 0x9800 ? 1 << (opcode & 7) : 0xFF);
}

const std::string& Cpu::crash_cause() const {
  return core_->crash_cause;
}

void Cpu::watch_stack() {
  core_->watches_stack = true;
}

std::uint16_t Cpu::lowest_stack() const {
  return core_->lowest_stack;
}

}  // namespace signrig::avr
