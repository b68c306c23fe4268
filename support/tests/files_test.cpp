#include "support/files.h"

#include "support/scratch_folder.h"
#include "support/tests/catch.h"

namespace signrig {

TEST_CASE("A written file replaces the old one, through a symlink too, and leaves no draft") {
  const ScratchFolder folder;
  write_file(folder / "file", "old and longer");
  std::filesystem::create_symlink("file", folder / "link");
  write_file(folder / "link", "new");
  CHECK(read_file(folder / "file", 100) == "new");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("File errors name the file and the cause") {
  const ScratchFolder folder;
  write_file(folder / "big", "12345");
  CHECK_THROWS_WITH(read_file(folder / "big", 4), mentions("big: the file is over the limit"));
  CHECK_THROWS_WITH(read_file(folder / "none", 4), mentions("none: No such file"));
  CHECK_THROWS_WITH(write_file("/dev/full", "x"), mentions("No space left"));
  CHECK_THROWS_WITH(require_writable(folder / "no/file"), mentions("No such file"));
  CHECK_THROWS_WITH(require_writable(folder / "big/file"), mentions("Not a directory"));
  CHECK_THROWS_WITH(require_writable(folder.path()), mentions("Is a directory"));
}

}  // namespace signrig
