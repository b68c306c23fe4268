// Starting another program.
#pragma once

#include <spawn.h>

#include <csignal>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/unique_fd.h"

namespace signrig {

// A program that is started gets neither end, unless it is redirected.
struct Pipe {
  Pipe();

  UniqueFd out;
  UniqueFd in;
};

// What a program starts with, where that differs from what we have.
class Launcher {
 public:
  Launcher();
  Launcher(const Launcher&) = delete;
  Launcher& operator=(const Launcher&) = delete;
  ~Launcher();

  // These three take effect in the order of the calls.
  void without_input();
  void redirect(int ours, int theirs);
  void close_from(int lowest);

  void block_signals(const sigset_t& mask);
  // It then has no terminal, and gets no Ctrl-C.
  void in_new_session();
  // Without a value, it is unset.
  void set_variable(const std::string& name, std::optional<std::string> value);

  // The first word is looked for on the PATH. Returns nothing, with errno set, if it can't be run.
  std::optional<pid_t> start(std::vector<std::string> command);

 private:
  posix_spawn_file_actions_t files_{};
  posix_spawnattr_t attributes_{};
  short flags_ = 0;
  std::map<std::string, std::optional<std::string>> variables_;
};

}  // namespace signrig
