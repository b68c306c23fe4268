#include "emulator/serial/preload_library.h"

#include "support/error.h"

namespace signrig {

std::filesystem::path find_preload_library() {
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  std::filesystem::path library = program.parent_path().parent_path() / "lib/libsignrig-preload.so";
  if (!std::filesystem::is_regular_file(library)) {
    throw Error("the preload library is missing: there is no " + library.string());
  }
  return library;
}

}  // namespace signrig
