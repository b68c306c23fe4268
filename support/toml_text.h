// Reads a file for toml++, and refuses what that would crash on or report in the wrong place.
#pragma once

#include <filesystem>
#include <string>

namespace signrig {

std::string read_toml_text(const std::filesystem::path& file, std::size_t limit);

}  // namespace signrig
