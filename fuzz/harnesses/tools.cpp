#include "fuzz/harnesses/tools.h"

#include <fstream>

#include "support/scratch_folder.h"

namespace signrig::fuzz {

std::filesystem::path scratch_file(std::string_view name, ByteView content) {
  static const ScratchFolder folder;
  std::ofstream file(folder / name, std::ios::binary);  // write_file would wait for the disk.
  file << as_text(content) << std::flush;
  require(file.good(), "the scratch folder can be written");
  return folder / name;
}

bool may_leave_folder(std::string_view text) {
  return text.find_first_of("/\\~") != std::string_view::npos ||
         text.find("..") != std::string_view::npos;
}

void feed(Unit& unit, Link link, std::string_view bytes) {
  for (const std::uint8_t byte : as_bytes(bytes)) {
    if (unit.speed(link)) unit.receive(link, byte, std::nullopt);
  }
}

}  // namespace signrig::fuzz
