#include "support/process.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string_view>
#include <utility>

#include "support/error.h"

namespace signrig {
namespace {

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) pointers[at] = words[at].data();
  return pointers;
}

}  // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw errno_error("can't make a pipe");
  out = UniqueFd(ends[0]);
  in = UniqueFd(ends[1]);
}

Launcher::Launcher() {
  ::posix_spawn_file_actions_init(&files_);
  ::posix_spawnattr_init(&attributes_);
}

Launcher::~Launcher() {
  ::posix_spawn_file_actions_destroy(&files_);
  ::posix_spawnattr_destroy(&attributes_);
}

void Launcher::without_input() {
  ::posix_spawn_file_actions_addopen(&files_, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
}

void Launcher::redirect(int ours, int theirs) {
  ::posix_spawn_file_actions_adddup2(&files_, ours, theirs);
}

void Launcher::close_from(int lowest) {
  ::posix_spawn_file_actions_addclosefrom_np(&files_, lowest);
}

void Launcher::block_signals(const sigset_t& mask) {
  ::posix_spawnattr_setsigmask(&attributes_, &mask);
  flags_ |= POSIX_SPAWN_SETSIGMASK;
}

void Launcher::in_new_session() {
  flags_ |= POSIX_SPAWN_SETSID;
}

void Launcher::set_variable(const std::string& name, std::optional<std::string> value) {
  variables_[name] = std::move(value);
}

std::optional<pid_t> Launcher::start(std::vector<std::string> command) {
  std::vector<std::string> environment;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string_view variable = *each;
    if (!variables_.contains(std::string(variable.substr(0, variable.find('=')))))
      environment.emplace_back(variable);
  }
  for (const auto& [name, value] : variables_) {
    if (value) environment.push_back(name + '=' + *value);
  }
  ::posix_spawnattr_setflags(&attributes_, flags_);
  pid_t child = 0;
  errno = ::posix_spawnp(&child, command.front().c_str(), &files_, &attributes_,
                         null_terminated(command).data(), null_terminated(environment).data());
  return errno == 0 ? std::optional(child) : std::nullopt;
}

}  // namespace signrig
