#pragma once

#include <string_view>

#include "emulator/capture/reader.h"
#include "support/files.h"
#include "support/scratch_folder.h"

namespace signrig {

inline Capture capture_from(std::string_view text, Model model = {}) {
  const ScratchFolder folder;
  write_file(folder / "t.capture", text);
  return read_capture(Script(folder / "t.capture"), model);
}

}  // namespace signrig
