#include "emulator/devices/sketch/process_pool.h"

#include <utility>

namespace signrig::sketch {

std::shared_ptr<const UniqueFd> ProcessPool::first_checkpoint() {
  std::call_once(is_started_, [this] {
    ancestor_ = std::make_unique<SketchProcess>(program_);
    first_checkpoint_ = ancestor_->save();
    if (!first_checkpoint_) ancestor_->kill();
  });
  return first_checkpoint_;
}

std::unique_ptr<SketchProcess> ProcessPool::take() {
  const std::lock_guard lock(mutex_);
  if (idle_.empty()) return ancestor_->fork();
  std::unique_ptr<SketchProcess> process = std::move(idle_.back());
  idle_.pop_back();
  return process;
}

void ProcessPool::give_back(std::unique_ptr<SketchProcess> process) {
  const std::lock_guard lock(mutex_);
  if (!process->has_ended()) idle_.push_back(std::move(process));
}

Instance::Instance(std::shared_ptr<ProcessPool> pool)
    : pool_(std::move(pool)), checkpoint_(pool_->first_checkpoint()) {
  if (!checkpoint_) process_ = std::make_unique<SketchProcess>(pool_->program_);
}

Instance::~Instance() {
  if (is_borrowed_) pool_->give_back(std::move(process_));
}

SketchProcess& Instance::process() {
  if (!process_) {
    process_ = pool_->take();
    is_borrowed_ = true;
    process_->load(*checkpoint_);
  }
  checkpoint_.reset();
  return *process_;
}

std::unique_ptr<Instance> Instance::copy() {
  if (is_borrowed_ && !checkpoint_) checkpoint_ = process_->save();
  std::unique_ptr<Instance> other(new Instance(pool_, checkpoint_));
  if (!checkpoint_) other->process_ = process_->fork();
  return other;
}

void Instance::discard() {
  if (process_ && !is_borrowed_) process_->kill();
}

}  // namespace signrig::sketch
