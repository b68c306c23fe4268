#include "emulator/serial/preload_library.h"

#include <fcntl.h>

#include "support/error.h"
#include "support/shipped.h"
#include "support/unique_fd.h"

namespace signrig {

std::filesystem::path find_preload_library() {
  std::filesystem::path library = shipped_path(Shipped::kPreloadLibrary);
  if (!std::filesystem::is_regular_file(library)) {
    throw Error("the preload library is missing: there is no " + library.string());
  }
  if (library.string().find_first_of(" :") == std::string::npos) return library;

  // LD_PRELOAD is split at those, and has no way to quote them.
  static const UniqueFd kOpened(::open(library.c_str(), O_RDONLY | O_CLOEXEC));
  if (!kOpened) throw errno_error("can't open " + library.string());
  return std::filesystem::canonical("/proc/self/fd") / std::to_string(kOpened.get());
}

}  // namespace signrig
