// The one exception for problems that the user can fix. Programs print it and exit with status 2.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace signrig {

// A place in a file. Lines and columns count from 1; 0 leaves them out.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

// "file:line:column"
std::string to_string(const Location& where);

class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause);
  Error(const Location& where, const std::string& cause) : Error(to_string(where) + ": " + cause) {}
};

// "<what>: <the system's words for errno>"
Error errno_error(std::string_view what);

}  // namespace signrig
