// simavr's headers define macros with everyday names, so this file is kept out of unity builds.
#include "benchmarks/image_speed/bare_simavr.h"

#include <avr_uart.h>
#include <sim_avr.h>

#include "support/error.h"

namespace signrig {

void run_in_bare_simavr(const char* chip, Bytes flash, std::uint64_t cycles) {
  avr_t* avr = avr_make_mcu_by_name(chip);
  if (avr == nullptr || avr_init(avr) != 0) throw Error("simavr has no such chip");
  avr->frequency = 16'000'000;
  avr_loadcode(avr, flash.data(), static_cast<std::uint32_t>(flash.size()), 0);

  // Left alone, simavr sleeps on the wall clock, which would make the baseline too easy to beat.
  avr->sleep = [](avr_t* /*avr*/, avr_cycle_count_t /*length*/) {};
  for (const char uart : {'0', '1', '2', '3'}) {
    std::uint32_t flags = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS(uart), &flags);
  }

  while (avr->cycle < cycles) {
    const int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed) throw Error("the image stopped in simavr");
  }
  avr_terminate(avr);
}

}  // namespace signrig
