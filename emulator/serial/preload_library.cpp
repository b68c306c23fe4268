#include "emulator/serial/preload_library.h"

#include "support/error.h"
#include "support/shipped.h"

namespace signrig {

std::filesystem::path find_preload_library() {
  std::filesystem::path library = shipped_path(Shipped::kPreloadLibrary);
  if (!std::filesystem::is_regular_file(library)) {
    throw Error("the preload library is missing: there is no " + library.string());
  }
  return library;
}

}  // namespace signrig
