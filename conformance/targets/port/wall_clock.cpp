#include "conformance/targets/port/wall_clock.h"

#include <algorithm>
#include <csignal>
#include <thread>

#include "support/error.h"

namespace signrig::conformance {
namespace {

volatile std::sig_atomic_t was_interrupted = 0;
int interrupt_holds = 0;

}  // namespace

Time wall_time() {
  return std::chrono::steady_clock::now().time_since_epoch();
}

void sleep_until(Time time) {
  while (wall_time() < time) {
    throw_if_interrupted();
    std::this_thread::sleep_for(std::min<Time>(time - wall_time(), kLongestNap));
  }
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { was_interrupted = 1; };
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    ::sigaction(number, nullptr, &inherited);
    if (number == SIGHUP && inherited.sa_handler == SIG_IGN) continue;  // Under nohup.
    // A closing terminal sends SIGHUP twice.
    action.sa_flags = static_cast<int>(number == SIGINT ? SA_RESETHAND | SA_RESTART : SA_RESTART);
    ::sigaction(number, &action, nullptr);
  }
  // A closed pipe must not end the run before it has tidied up.
  std::signal(SIGPIPE, SIG_IGN);
}

void throw_if_interrupted() {
  if (was_interrupted != 0 && interrupt_holds == 0) throw Error("interrupted");
}

void hold_interrupts() {
  ++interrupt_holds;
}

DeferInterrupts::DeferInterrupts() {
  ++interrupt_holds;
}

DeferInterrupts::~DeferInterrupts() {
  --interrupt_holds;
}

}  // namespace signrig::conformance
