#include "conformance/runner/workers.h"

#include "conformance/runner/runner.h"

namespace signrig::conformance {

Workers::Workers(std::span<const Capture> captures, const Target& target, int jobs)
    : captures_(captures), promises_(captures.size()) {
  for (auto& promise : promises_) results_.push_back(promise.get_future());
  for (int job = 0; job < jobs; ++job) {
    threads_.emplace_back([this, twin = target.twin()] { work(*twin); });
  }
}

// The threads finish the captures that they are at, and start no more.
Workers::~Workers() {
  next_ = captures_.size();
}

void Workers::work(Target& target) {
  for (std::size_t index = next_++; index < captures_.size(); index = next_++) {
    try {
      promises_[index].set_value(run_capture(captures_[index], target));
    } catch (...) {
      promises_[index].set_exception(std::current_exception());
    }
  }
}

}  // namespace signrig::conformance
