// A capture file split into statements, with its includes read in place.
#pragma once

#include <filesystem>
#include <list>
#include <string>
#include <string_view>
#include <vector>

#include "emulator/capture/model_set.h"
#include "support/byte_notation.h"

namespace signrig {

constexpr std::size_t kLargestCapture = std::size_t{16} << 20;

struct Statement {
  std::string keyword;               // In lower case.
  std::vector<Word> words;           // From the keyword on. A title's text is one word.
  std::vector<Word> rows;            // Of a picture, without their bars.
  std::vector<ModelSet> conditions;  // From `when`, on this line and on the includes above it.
};

class Script {
 public:
  explicit Script(const std::filesystem::path& file);
  // From text that is in no file yet.
  Script(const std::filesystem::path& file, std::string text);
  // The words point into the script.
  Script(const Script&) = delete;
  Script& operator=(const Script&) = delete;

  const std::string& file() const { return file_; }
  const std::vector<Statement>& statements() const { return statements_; }
  // From the `device` and `protocol` lines.
  const ModelSet& holds_for() const { return holds_for_; }

 private:
  void read(const std::filesystem::path& file, std::string content,
            const std::vector<ModelSet>& conditions);
  void add(Statement statement);
  void include(const Statement& statement);

  std::string file_;
  std::list<std::string> texts_;
  std::vector<std::filesystem::path> open_files_;
  std::size_t size_ = 0;
  std::size_t lines_ = 0;
  std::vector<Statement> statements_;
  ModelSet holds_for_;
};

}  // namespace signrig
