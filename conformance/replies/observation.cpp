#include "conformance/replies/observation.h"

#include <algorithm>
#include <set>
#include <utility>

namespace signrig::conformance {

Picture filled_picture(char letter) {
  return {kMatrixRows, std::string(kMatrixColumns, letter)};
}

std::string spell_list(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : " ") + item;
  return text.empty() ? "none" : text;
}

void set_matrix(Observation& observation, Picture matrix) {
  std::set<std::size_t> columns;
  std::set<std::size_t> rows;
  std::string lit;
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    for (std::size_t column = 0; column < matrix[row].size(); ++column) {
      if (matrix[row][column] == kDarkPixel) continue;
      columns.insert(column);
      rows.insert(row);
      lit += matrix[row][column];
    }
  }
  std::vector<std::string> colours;
  for (const char letter : kPixelLetters) {
    if (lit.find(letter) != std::string::npos) colours.emplace_back(1, letter);
  }

  auto& fields = observation.fields;
  fields["matrix.lit"] = std::to_string(lit.size());
  fields["matrix.first"] = lit.empty() ? "none" : std::to_string(*columns.begin());
  fields["matrix.last"] = lit.empty() ? "none" : std::to_string(*columns.rbegin());
  fields["matrix.top"] = lit.empty() ? "none" : std::to_string(*rows.begin());
  fields["matrix.bottom"] = lit.empty() ? "none" : std::to_string(*rows.rbegin());
  fields["matrix.colours"] = spell_list(colours);
  observation.matrix = std::move(matrix);
}

Observation observe(const Appearance& appearance) {
  Observation seen;
  std::vector<std::string> leds;
  for (std::size_t led = 0; led < appearance.leds.size(); ++led) {
    if (appearance.leds[led].level > 0) leds.push_back(std::to_string(led));
  }
  seen.fields["lights.leds"] = spell_list(leds);

  int lit = 0;
  if (appearance.columns > 0) {
    seen.matrix.assign(std::max<std::size_t>(kMatrixRows, appearance.rows),
                       std::string(appearance.columns, kDarkPixel));
  }
  for (int row = 0; row < appearance.rows && appearance.matrix_level > 0; ++row) {
    for (int column = 0; column < appearance.columns; ++column) {
      const Colour colour = appearance.at(column, row);
      seen.matrix[row][column] = kPixelLetters[static_cast<std::size_t>(colour)];
      lit += colour != Colour::kDark ? 1 : 0;
    }
  }
  seen.fields["lights.lit"] = std::to_string(lit);
  return seen;
}

}  // namespace signrig::conformance
