#include "emulator/serial/serial_line.h"

#include <fmt/core.h>
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <cerrno>

namespace signrig {

std::unique_ptr<SerialLine> open_serial_line(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) throw open_failure(path);
  if (!S_ISCHR(status.st_mode)) throw Error(path + " is not a serial port");
  const unsigned driver = major(status.st_rdev);
  const bool is_pty =
      driver >= UNIX98_PTY_SLAVE_MAJOR && driver < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
  return is_pty && !passes_for_device(path) ? open_pty_line(path) : open_device_line(path);
}

Error open_failure(const std::string& path) {
  const char* remedy = errno == EACCES  ? "; join the group that owns it, often dialout"
                       : errno == EBUSY ? "; close the other program that has it open"
                                        : "";
  return Error(errno_error("can't open " + path).what() + std::string(remedy));
}

Error line_lost(const std::string& path) {
  return errno_error(fmt::format("lost {}, as if it were unplugged", path));
}

}  // namespace signrig
