#include "conformance/capture/picture_step.h"

#include <fmt/core.h>

#include <cctype>

namespace signrig::conformance {
namespace {

void paint_row(const Word& row, std::size_t first_column, std::string& pixels) {
  for (std::size_t i = 0; i < row.text.size(); ++i) {
    const Word pixel{row.text.substr(i, 1),
                     {row.where.file, row.where.line, row.where.column + static_cast<int>(i)}};
    const auto letter = static_cast<char>(std::toupper(static_cast<unsigned char>(row.text[i])));
    if (kPixelLetters.find(letter) == std::string_view::npos && letter != kAnyLitPixel &&
        letter != kAnyPixel) {
      throw unexpected(pixel, "a pixel: one of . R G Y B M C W * ?");
    }
    if (first_column + i >= pixels.size()) {
      throw Error(pixel.where, fmt::format("the matrix ends at column {}", pixels.size() - 1));
    }
    pixels[first_column + i] = letter;
  }
}

}  // namespace

step::CheckPicture parse_picture(Arguments& arguments, std::span<const Word> rows) {
  using Means = step::CheckPicture::Means;
  Means means = Means::kEveryWay;
  std::size_t first_column = 0;
  bool only = false;
  bool dark = false;
  while (!arguments.empty()) {
    const auto option = arguments.take_choice({"at", "only", "dark", "reported", "shown"});
    if (option == "at") first_column = arguments.take_number("a column", 0, kMatrixColumns - 1);
    if (option == "only") only = true;
    if (option == "dark") dark = true;
    if (option == "reported") means = Means::kReported;
    if (option == "shown") means = Means::kShown;
  }
  if (dark && !rows.empty()) throw Error(rows.front().where, "'picture dark' has no rows");
  if (!dark && rows.empty()) {
    throw Error(arguments.where(), "expected 'dark', or rows below that start with |");
  }
  if (rows.size() > kMatrixRows) {
    throw Error(rows[kMatrixRows].where, fmt::format("the matrix has {} rows", kMatrixRows));
  }

  Picture picture = filled_picture(only && !dark ? kAnyPixel : kDarkPixel);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    paint_row(rows[row], first_column, picture[row]);
  }
  return {means, picture};
}

}  // namespace signrig::conformance
