// fault_trial CAPTURES: loads the suite once, and tries it on one module after another.
//
// A request is two lines: the path of a module, and a model for its causes or nothing for its
// failures. Each gets a process of its own, and the answer ends with "end" and its wait status.
#include <dlfcn.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <exception>
#include <iostream>
#include <string>

#include "support/error.h"
#include "tests/faults/trial/trial.h"

namespace signrig::conformance {
namespace {

// Ends the process with SIGPROF unless it is called again within so much CPU time, which a busy
// machine doesn't stretch.
void allow_seconds(int seconds) {
  const itimerval timer{.it_value = {.tv_sec = seconds}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

SeededCore load_core(const std::string& module) {
  void* const library = dlopen(module.c_str(), RTLD_NOW | RTLD_LOCAL);
  const auto find = [library](const char* name) {
    void* const symbol = library != nullptr ? dlsym(library, name) : nullptr;
    if (symbol == nullptr) throw Error(dlerror());
    return symbol;
  };
  return {*static_cast<const CoreFactory*>(find("kSeededFactory")),
          reinterpret_cast<decltype(SeededCore::take_code_run)>(find("take_seeded_code_run"))};
}

void serve(const std::string& captures) {
  // A capture takes milliseconds; grouping hundreds of failures takes seconds.
  constexpr int kSecondsPerCapture = 3;
  constexpr int kSecondsToGroup = 30;
  std::string module;
  std::string model;
  const Trial trial(
      captures, [&model] { allow_seconds(model.empty() ? kSecondsPerCapture : kSecondsToGroup); });
  while (std::getline(std::cin, module) && std::getline(std::cin, model)) {
    const pid_t child = fork();
    if (child == 0) {
      const SeededCore core = load_core(module);
      model.empty() ? trial.list_failures(core.factory) : trial.list_causes(core, model);
      std::_Exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0) throw Error("can't start a process");
    std::cout << "end " << status << '\n' << std::flush;
  }
}

}  // namespace
}  // namespace signrig::conformance

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw signrig::Error("give the folder of the suite");
    signrig::conformance::serve(argv[1]);
    return EXIT_SUCCESS;
  } catch (const std::exception& error) {
    std::cerr << "fault_trial: " << error.what() << '\n' << std::flush;
    // A child must not rewind the input that it shares with its parent, as exit may.
    std::_Exit(EXIT_FAILURE);
  }
}
