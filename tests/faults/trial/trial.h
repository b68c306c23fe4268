// The suite, run on a core with faults. What it finds goes to standard output as lines of JSON.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "conformance/firmware/suite/suite.h"
#include "conformance/firmware/targets/target.h"
#include "emulator/bench/bench.h"

namespace signrig::conformance {

// What a module exports.
struct SeededCore {
  CoreFactory factory;
  void (*take_code_run)(CodeRun& taken);
};

class Trial {
 public:
  // `on_progress` is called each time that a capture is started or shrunk.
  Trial(const std::filesystem::path& captures, std::function<void()> on_progress);

  // A line for each capture that fails, with the lesser runs in which it is the first to do so.
  void list_failures(CoreFactory factory) const;
  // A line for each cause that a strict run on one model gives.
  void list_causes(SeededCore core, const std::string& model) const;

 private:
  // Some of the captures, judged without sight.
  struct BlindRun {
    std::string name;
    std::set<std::string> captures;
  };

  Suite suite_;
  std::function<void()> on_progress_;
  std::vector<BlindRun> blind_runs_;
};

}  // namespace signrig::conformance
