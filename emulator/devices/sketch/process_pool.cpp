#include "emulator/devices/sketch/process_pool.h"

#include <algorithm>
#include <utility>

namespace signrig::sketch {

Checkpoint ProcessPool::first_checkpoint() {
  std::call_once(is_started_, [this] {
    ancestor_ = std::make_unique<SketchProcess>(program_);
    first_checkpoint_ = ancestor_->save();
    if (!first_checkpoint_) ancestor_->kill();
  });
  return first_checkpoint_;
}

std::unique_ptr<SketchProcess> ProcessPool::take(const Checkpoint& checkpoint) {
  Idle chosen;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    // The one that ran last is the quickest to wake.
    const auto found = std::ranges::find(idle_.begin(), idle_.end() - 1, checkpoint, &Idle::holds);
    chosen = std::move(*found);
    idle_.erase(found);
  }
  if (!chosen.process) chosen.process = ancestor_->fork();
  if (chosen.holds != checkpoint) chosen.process->load(*checkpoint);
  return std::move(chosen.process);
}

void ProcessPool::give_back(std::unique_ptr<SketchProcess> process, Checkpoint holds) {
  const std::lock_guard lock(mutex_);
  if (!process->has_ended()) idle_.push_back({std::move(process), std::move(holds)});
}

Instance::Instance(std::shared_ptr<ProcessPool> pool)
    : pool_(std::move(pool)), checkpoint_(pool_->first_checkpoint()) {
  if (!checkpoint_) process_ = std::make_unique<SketchProcess>(pool_->program_);
}

Instance::~Instance() {
  if (process_ && is_borrowed_) pool_->give_back(std::move(process_), nullptr);
}

SketchProcess& Instance::process() {
  if (!process_) {
    process_ = pool_->take(std::exchange(checkpoint_, nullptr));
    is_borrowed_ = true;
  }
  return *process_;
}

std::unique_ptr<Instance> Instance::copy() {
  if (process_ && is_borrowed_) {
    checkpoint_ = process_->save();
    if (checkpoint_) pool_->give_back(std::move(process_), checkpoint_);
  }
  std::unique_ptr<Instance> other(new Instance(pool_, checkpoint_));
  if (process_) other->process_ = process_->fork();
  return other;
}

void Instance::discard() {
  if (process_ && !is_borrowed_) process_->kill();
}

}  // namespace signrig::sketch
