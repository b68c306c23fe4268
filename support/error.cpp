#include "support/error.h"

#include <fmt/core.h>

#include <cerrno>
#include <system_error>

namespace signrig {

std::string to_string(const Location& where) {
  std::string text = where.file;
  if (where.line > 0) text += fmt::format(":{}", where.line);
  if (where.line > 0 && where.column > 0) text += fmt::format(":{}", where.column);
  return text;
}

Error errno_error(std::string_view what) {
  const int code = errno;
  return Error(fmt::format("{}: {}", what, std::generic_category().message(code)));
}

}  // namespace signrig
