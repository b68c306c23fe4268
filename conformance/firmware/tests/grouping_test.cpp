#include "conformance/firmware/causes/grouping.h"

#include <deque>
#include <sstream>

#include "conformance/firmware/targets/target.h"
#include "support/tests/catch.h"

namespace signrig::conformance {
namespace {

using FailureGroups = std::vector<FailureList>;

// The checks of a made-up run. Each is given by its features, as words, and the blocks that it ran.
// A word that ends with "!" is a kind of command, and any other is a minor detail.
class MadeUpRun {
 public:
  void fail(const std::string& words, CodeRun code = {}) {
    failures_.push_back(check_of(words, std::move(code)));
  }
  // Failures that have nothing in common but these words.
  void fail_variously(int count, const std::string& words) {
    for (int made = 0; made < count; ++made) {
      std::string all = words;
      for (const char own : {'a', 'b', 'c', 'd'}) {
        all += ' ' + std::to_string(failures_.size()) + own;
      }
      fail(all);
    }
  }
  void pass(std::size_t count, const std::string& words, CodeRun code = {}) {
    passes_.insert(passes_.end(), count, check_of(words, std::move(code)));
  }

  FailureGroups groups(double least_share = 0.85) const {
    FailureGroups lists;
    for (const FailureGroup& group : group_failures(failures_, passes_, least_share)) {
      lists.push_back(group.members);
    }
    return lists;
  }
  Features blamed() const { return group_failures(failures_, passes_, 0.85).front().blamed; }

 private:
  Circumstances check_of(const std::string& words, CodeRun code) {
    Circumstances check{.code_run = code_.emplace_back(std::move(code))};
    std::istringstream stream(words);
    for (std::string word; stream >> word;) {
      using enum Feature::Kind;
      check.features.insert({word.ends_with('!') ? kAction : kMinorDetail, word});
    }
    return check;
  }

  std::deque<CodeRun> code_;
  std::vector<Circumstances> failures_;
  std::vector<Circumstances> passes_;
};

}  // namespace

TEST_CASE("Many unlike failures have one cause if nearly all checks with a feature fail",
          "[causes]") {
  MadeUpRun run;
  run.fail_variously(12, "bus");
  run.pass(100, "usb");
  run.pass(1, "bus");
  CHECK(run.groups().size() == 1);
  CHECK(run.blamed() == Features{{Feature::Kind::kMinorDetail, "bus"}});
  run.pass(20, "bus");
  CHECK(run.groups().size() == 12);
  CHECK(run.groups(1.0 / 3).size() == 1);
}

TEST_CASE("A few unlike failures may share a feature by chance", "[causes]") {
  MadeUpRun run;
  run.fail_variously(3, "bus");
  run.pass(100, "usb");
  CHECK(run.groups().size() == 3);
}

TEST_CASE("Two failures suffice to blame a kind of command that never passes", "[causes]") {
  MadeUpRun run;
  run.fail_variously(2, "flash!");
  run.pass(100, "light!");
  CHECK(run.groups().size() == 1);
  run.pass(1, "flash!");
  CHECK(run.groups().size() == 2);
}

TEST_CASE("Where next to nothing passes, a command may be blamed but no minor detail", "[causes]") {
  MadeUpRun run;
  run.pass(1, "usb flash!");
  run.fail_variously(12, "usb");
  CHECK(run.groups().size() == 12);
  run.fail_variously(12, "flash!");
  CHECK(run.groups().size() == 13);
}

TEST_CASE("A failure with two features that are to blame goes with the commoner", "[causes]") {
  MadeUpRun run;
  run.fail_variously(6, "address");
  run.fail("address bus");
  run.fail_variously(7, "bus");
  run.pass(100, "usb");
  CHECK(run.groups() == FailureGroups{{0, 1, 2, 3, 4, 5}, {6, 7, 8, 9, 10, 11, 12, 13}});
}

TEST_CASE("Failures that are partly alike have one cause if they ran the same code", "[causes]") {
  MadeUpRun run;
  run.fail("long list flasher", {1, 2});
  run.fail("long list strober", {1, 2});
  run.fail("long list tune", {3, 4});
  run.pass(100, "text");
  CHECK(run.groups() == FailureGroups{{0, 1}, {2}});
}

TEST_CASE("The same code doesn't join failures that are otherwise unlike", "[causes]") {
  MadeUpRun run;
  run.fail("flasher", {1, 2});
  run.fail("text", {1, 2});
  CHECK(run.groups().size() == 2);
}

TEST_CASE("Code that passing checks run too counts for little", "[causes]") {
  MadeUpRun run;
  run.fail("flasher", {1, 2, 3, 4, 5, 6, 7, 8});
  run.fail("flasher", {1, 2, 3, 4, 5, 6, 7, 9});
  CHECK(run.groups().size() == 1);
  run.pass(100, "text", {1, 2, 3, 4, 5, 6, 7});
  CHECK(run.groups().size() == 2);
}

TEST_CASE("Features that passing checks have too count for little", "[causes]") {
  MadeUpRun run;
  run.fail("long usb red L1");
  run.fail("long bus green L2");
  run.pass(100, "text");
  CHECK(run.groups().size() == 2);
  run.pass(100, "usb bus red green L1 L2");
  CHECK(run.groups().size() == 1);
}

TEST_CASE("Failures stay apart if checks pass that have all that they share", "[causes]") {
  MadeUpRun run;
  run.fail("text merging centred red", {1, 2});
  run.fail("text merging centred green", {1, 2});
  run.pass(1000, "image");
  SECTION("the passes ran other code") {
    run.pass(20, "text merging centred", {1, 3});
    run.pass(20, "red green");
    CHECK(run.groups().size() == 1);
  }
  SECTION("the passes ran the same code") {
    run.pass(20, "text merging centred", {1, 2});
    run.pass(20, "red green");
    CHECK(run.groups().size() == 2);
  }
}

TEST_CASE("A failure that is like two others doesn't chain them together", "[causes]") {
  MadeUpRun run;
  run.fail("a b c");
  run.fail("a b c d e");
  run.fail("c d e");
  run.pass(1, "c");
  run.pass(1000, "text");
  CHECK(run.groups().size() == 2);
}

}  // namespace signrig::conformance
