// font_compiler: the build's step from .font files to the firmware's tables, and to their specimen.

#include <cstdio>
#include <exception>
#include <string_view>
#include <vector>

#include "firmware-core/fonts/compiler/source.h"
#include "firmware-core/fonts/compiler/specimen.h"
#include "firmware-core/fonts/reader/font_file.h"
#include "support/error.h"
#include "support/files.h"
#include "support/printable.h"

namespace signrig {
namespace {

std::vector<Bytes> load_tables(std::span<const std::string_view> paths) {
  std::vector<Bytes> tables;
  tables.reserve(paths.size());
  tables.push_back(load_font_table(paths.front()));
  const firmware::Font font0(tables.front().data());
  for (const std::string_view path : paths.subspan(1)) {
    tables.push_back(load_font_table(path, &font0));
  }
  return tables;
}

void run(std::span<const std::string_view> arguments) {
  if (arguments.size() != 2 + firmware::kFontCount ||
      (arguments[0] != "source" && arguments[0] != "specimen")) {
    throw Error("usage: font_compiler source|specimen OUTPUT FONT0 FONT1 FONT2");
  }
  const std::vector<Bytes> tables = load_tables(arguments.subspan(2));
  if (arguments[0] == "source") {
    write_file(arguments[1], built_in_fonts_source(tables));
  } else {
    write_file(arguments[1], as_text(specimen_png(tables)));
  }
}

}  // namespace
}  // namespace signrig

int main(int argc, char** argv) {
  try {
    signrig::run(std::vector<std::string_view>(argv + 1, argv + argc));
    return 0;
  } catch (const std::exception& error) {
    std::fputs((signrig::printable_lines(error.what()) + "\n").c_str(), stderr);
    return 2;
  }
}
