// Runs captures ahead on several threads, and hands the results over in their order.
#pragma once

#include <atomic>
#include <future>
#include <span>
#include <thread>
#include <vector>

#include "conformance/runner/results.h"
#include "conformance/targets/target.h"

namespace signrig::conformance {

class Workers {
 public:
  // Each thread gets a twin of the target, which must be able to make them.
  Workers(std::span<const Capture> captures, const Target& target, int jobs);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  // Waits for it. Throws what running that capture threw.
  CaptureResult take(std::size_t index) { return results_[index].get(); }

 private:
  void work(Target& target);

  std::span<const Capture> captures_;
  std::vector<std::promise<CaptureResult>> promises_;
  std::vector<std::future<CaptureResult>> results_;
  std::atomic<std::size_t> next_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace signrig::conformance
