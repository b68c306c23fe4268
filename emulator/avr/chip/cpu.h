// simavr's processor, without its peripherals. Only cpu.cpp sees simavr.
#pragma once

#include <memory>
#include <string>

#include "emulator/avr/image/program.h"

namespace signrig::avr {

// A program as the processor runs it. The reset vector and all empty flash hold a trap, so that
// nothing need be checked between instructions.
class Flash {
 public:
  explicit Flash(Program program);

  const Program& program() const { return program_; }
  const std::uint8_t* trapped() const { return trapped_.get(); }

 private:
  Program program_;
  std::unique_ptr<std::uint8_t, void (*)(void*)> trapped_;
};

// What lies behind the claimed I/O addresses.
class IoSpace {
 public:
  virtual std::uint8_t read(std::uint16_t address) = 0;
  virtual void write(std::uint16_t address, std::uint8_t value) = 0;
  virtual void reset_watchdog() = 0;

 protected:
  ~IoSpace() = default;
};

// A copy carries on from the same instruction.
class Cpu {
 public:
  enum class Stop { kPaused, kSleep, kJumpedToReset, kCrashed };

  explicit Cpu(std::shared_ptr<const Flash> flash);
  Cpu(const Cpu& other);
  Cpu& operator=(const Cpu& other);
  ~Cpu();

  void claim(std::uint16_t address);
  // Clears the registers and goes to address 0. The cycle count runs on.
  void reset();

  // Runs at least one instruction. It stops by `limit`, or when interrupts come on.
  Stop run(IoSpace& io, Cycle limit);
  // From within run: stop after this instruction.
  void pause();
  void idle_until(Cycle cycle);

  bool interrupts_are_on() const;
  // The instruction after the one that turns them on always runs first.
  bool may_interrupt() const;
  void interrupt(int vector);

  Cycle cycle() const;
  std::uint32_t pc() const;  // In bytes, as avr-objdump counts.
  std::uint8_t& data(std::uint16_t address) { return data_[address]; }
  std::uint8_t data(std::uint16_t address) const { return data_[address]; }
  // From within a write: the bits that it really touches, which for sbi and cbi is one.
  std::uint8_t bits_written() const;
  const std::string& crash_cause() const;

  // From now on, follow the stack pointer. That is slower.
  void watch_stack();
  std::uint16_t lowest_stack() const;

 private:
  struct Core;

  void attach();
  Stop crash(std::string cause);
  Stop explain_sleep();

  std::shared_ptr<const Flash> flash_;
  Bytes data_;
  std::unique_ptr<Core> core_;
};

}  // namespace signrig::avr
