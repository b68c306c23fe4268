// Sharing with interrupt handlers.
#pragma once

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdint.h>

namespace signrig {
namespace firmware {

// Holds interrupts off while it lasts.
class CriticalSection {
 public:
  CriticalSection() : status_(SREG) { cli(); }
  CriticalSection(const CriticalSection&) = delete;
  CriticalSection& operator=(const CriticalSection&) = delete;
  ~CriticalSection() {
    __asm__ volatile("" ::: "memory");
    SREG = status_;
  }

 private:
  uint8_t status_;
};

template <typename T>
T read_whole(const volatile T& shared) {
  const CriticalSection guard;
  return shared;
}

// Sleeps until the next interrupt, unless `has_work()`. None can slip in between the two: the
// instruction after sei always runs first.
template <typename Test>
void sleep_unless(Test has_work) {
  cli();
  if (has_work()) {
    sei();
    return;
  }
  sleep_enable();
  sei();
  sleep_cpu();
  sleep_disable();
}

}  // namespace firmware
}  // namespace signrig
