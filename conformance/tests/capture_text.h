#pragma once

#include <string_view>

#include "conformance/capture/parser.h"
#include "support/files.h"
#include "support/tests/scratch_folder.h"

namespace signrig::conformance {

inline Capture capture_from(std::string_view text, Model model = {}) {
  const ScratchFolder folder;
  write_file(folder / "t.capture", text);
  return parse_capture(Script(folder / "t.capture"), model);
}

}  // namespace signrig::conformance
