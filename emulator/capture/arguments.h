// The words of one statement, taken from left to right. Every mistake names its column.
#pragma once

#include <chrono>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

#include "support/byte_notation.h"
#include "support/duration.h"

namespace signrig {

class Arguments {
 public:
  // The first word is the statement's keyword, and is already taken.
  explicit Arguments(std::span<const Word> words) : words_(words) {}

  bool empty() const { return next_ == words_.size(); }
  // Of the next word, or of the end of the line.
  Location where() const;

  // `what` says what is wanted, as in "a duration".
  const Word& take(std::string_view what);
  std::span<const Word> take_rest(std::string_view what);
  // The words before this keyword, or all that are left.
  Arguments take_up_to(std::string_view keyword);
  // Takes the next word if it is this keyword, in any letter case.
  bool accept(std::string_view keyword);
  std::string_view take_choice(std::initializer_list<std::string_view> keywords);
  std::uint64_t take_number(std::string_view what, std::uint64_t lowest, std::uint64_t highest);
  std::chrono::milliseconds take_duration();
  void require_end() const;

 private:
  std::span<const Word> words_;
  std::size_t next_ = 1;
};

// "expected <what>, not 'word'"
Error unexpected(const Word& word, std::string_view what);

}  // namespace signrig
