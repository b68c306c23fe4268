// Catch2 2 and 3 differ here and in cmake/Dependencies.cmake, nowhere else.
#pragma once

#include <string>

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
inline auto mentions(const std::string& text) {
  return Catch::Matchers::ContainsSubstring(text);
}
#else
#include <catch2/catch.hpp>
inline auto mentions(const std::string& text) {
  return Catch::Matchers::Contains(text);
}
#endif
