#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

// Each fixture was written by the first release of its format. Never make one again: a later
// release must read these very bytes.
TEST(StoredFormatsTest, VersionOneOpensAndAnswersAsAFreshIndexDoes) {
  const Shell shell;
  shell.output_of(R"sh(fixture=$SOURCE/tests/fixtures/format-1
    ln -s "$fixture/index" old
    exsa verify --full old
    exsa build --both-strands -o new "$fixture"/{first,second}.fa
    for index in old new; do
      for array in text sa lcp; do exsa dump $index $array; done >$index.out
      exsa extract $index first#chr1 empty gap >>$index.out
    done
    cmp old.out new.out)sh");
  EXPECT_EQ(shell.output_of("exsa find old TGTAATCTGTAATC"),
            "first#chr1\t20\t34\tTGTAATCTGTAATC\t0\t-\n");
  EXPECT_THAT(
      shell.output_of("exsa common old"),
      testing::EndsWith("1\t230\tfirst\tchr1\t34\t264\t+\n1\t230\tsecond\tchr1\t2\t232\t+\n"));
}

}  // namespace
}  // namespace exsa::test
