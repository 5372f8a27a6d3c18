#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

/// `find` waits for patterns on a named pipe, which stands for any call that is slow to report.
class DisplayTest : public testing::Test {
 protected:
  void SetUp() override {
    shell.output_of(R"(
      printf '>a\nGATTACA\n' | exsa build --quiet -o x -
      mkfifo patterns)");
  }

  /// Runs `command`, and lets it finish once the file `seen` holds `sign`.
  std::string seen_after(std::string_view sign, std::string_view command) const {
    return shell.output_of(fmt::format(R"(
      touch seen
      {} &
      for _ in $(seq 1200); do if grep -qF '{}' seen; then break; fi; sleep 0.05; done
      timeout 60 sh -c 'echo TTAC >patterns'
      wait $!
      cat seen)",
                                       command, sign));
  }

  Shell shell;
};

TEST_F(DisplayTest, LogHearsOfASilentCallAndOfItsEnd) {
  EXPECT_THAT(seen_after("exsa: ", "env -u EXSA_PROGRESS_DELAY exsa find x -q patterns 2>seen >o"),
              ContainsRegex("^exsa: [a-z ]+: (running for [0-9.]+ s|0%)\n.*exsa: done in "));
  EXPECT_THAT(shell.read("o"), HasSubstr("a\t2\t6\t"));
}

TEST_F(DisplayTest, BarIsErasedBeforeResultsOnTheSameTerminal) {
  EXPECT_THAT(seen_after("] ",
                         "TERM=xterm EXSA_PROGRESS_DELAY=0 "
                         "script -qefc 'exsa find x -q patterns' /dev/null >seen"),
              ContainsRegex("\\[[ #]{30}\\] [^\n]*\r\033\\[Ka\t2\t6\t[^\n]*\r\n"));
}

TEST_F(DisplayTest, QuietAndShortCommandsShowNothing) {
  EXPECT_EQ(shell.run("EXSA_PROGRESS_DELAY=0 exsa find --quiet x TTAC").err, "");
  EXPECT_THAT(shell.run("EXSA_PROGRESS_DELAY=0 exsa find x -q <(sleep 0.5; echo TTAC)").err,
              HasSubstr("done in"));
  EXPECT_THAT(shell.output_of("TERM=xterm script -qec 'exsa find x TTAC' /dev/null"),
              Not(HasSubstr("\033")));
}

}  // namespace
}  // namespace exsa::test
