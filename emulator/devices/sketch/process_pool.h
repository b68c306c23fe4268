// The processes of one sketch. A run of the suite copies a running sketch thousands of times, and
// a fork is slow. So a copy is a checkpoint of the memory, which an idle process loads when the
// copy first has to run. A sketch that can't be saved, such as one with a sanitizer, is forked.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <vector>

#include "emulator/devices/sketch/sketch_process.h"

namespace signrig::sketch {

using Checkpoint = std::shared_ptr<const UniqueFd>;

// Threads may share it.
class ProcessPool {
 public:
  explicit ProcessPool(std::filesystem::path program) : program_(std::move(program)) {}

 private:
  friend class Instance;

  struct Idle {
    std::unique_ptr<SketchProcess> process;
    Checkpoint holds;
  };

  // Null if the program can't be saved.
  Checkpoint first_checkpoint();
  std::unique_ptr<SketchProcess> take(const Checkpoint& checkpoint);
  // `holds` is null unless the process has just saved that.
  void give_back(std::unique_ptr<SketchProcess> process, Checkpoint holds);

  std::filesystem::path program_;
  std::once_flag is_started_;
  // All that share checkpoints are forked from it, so they have everything at the same addresses.
  std::unique_ptr<SketchProcess> ancestor_;
  Checkpoint first_checkpoint_;
  std::mutex mutex_;
  std::vector<Idle> idle_;
};

// One life of the sketch.
class Instance {
 public:
  // It waits for its Setup.
  explicit Instance(std::shared_ptr<ProcessPool> pool);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance();

  // Call it before starting a packet, since it may send one itself.
  SketchProcess& process();
  // Threads may call this at once, on an instance that is itself a copy and has not run since.
  std::unique_ptr<Instance> copy();
  // What it has done is to count for no coverage.
  void discard();

 private:
  Instance(std::shared_ptr<ProcessPool> pool, Checkpoint checkpoint)
      : pool_(std::move(pool)), checkpoint_(std::move(checkpoint)) {}

  std::shared_ptr<ProcessPool> pool_;
  Checkpoint checkpoint_;  // Null while it has a process.
  std::unique_ptr<SketchProcess> process_;
  bool is_borrowed_ = false;  // The process is the pool's.
};

}  // namespace signrig::sketch
