// Input as pipelines and people bring it, and the advice that its refusals give.

#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class InputCommandTest : public testing::Test {
 protected:
  InputCommandTest() {
    shell.write("g.fa", ">c\nCCCCCGGACTACAAGGGTATCTAATCCCCCTTGACCGGTAAGCTAGCATGCAAGTC\n");
  }

  /// Returns the message of a script that must fail.
  std::string refusal_of(std::string_view script, int status = 1) const {
    const ShellResult result = shell.run(script);
    EXPECT_EQ(result.status, status) << script;
    return result.err;
  }

  Shell shell;
};

TEST_F(InputCommandTest, APrimerListWithNamesFindsItsPrimers) {
  shell.write("primers", "806R GGACTACHVGGGTWTCTAAT\nino GGICTAC\nGAC CGG\n");
  EXPECT_THAT(shell.output_of("exsa build -o g g.fa; exsa find g --iupac --count -q primers"),
              testing::EndsWith("806R\t1\nino\t1\nGACCGG\t1\n"));
  EXPECT_THAT(refusal_of("exsa find g GGICTAC", 2), HasSubstr("--iupac"));
  EXPECT_THAT(shell.output_of("exsa find g --iupac --count GGICTAC"), testing::EndsWith("\t1\n"));
}

TEST_F(InputCommandTest, RepeatedNamesAreRenamedAsAdvised) {
  shell.write("twice.fa", ">a x\nACGT\n>a y\nGGCC\n");
  EXPECT_THAT(refusal_of("exsa build -o t twice.fa"), HasSubstr("--rename-duplicates"));
  EXPECT_THAT(shell.run("exsa build -o t --rename-duplicates twice.fa").err,
              HasSubstr("'a' to 'a_2'"));
  EXPECT_EQ(shell.output_of("exsa extract t a a_2"), ">a\nACGT\n>a_2\nGGCC\n");
}

TEST_F(InputCommandTest, ADelimiterNamesTheGenomes) {
  shell.write("chr1.fa", ">A#1#chr1\nAC\n>B#1#chr1\nGGG\n");
  shell.write("chr2.fa", ">B#1#chr2\nT\n>A#1#chr2\nCA\n>phiX\nAAAAA\n");
  EXPECT_THAT(shell.run("exsa build -o p --genome-delimiter '#' chr1.fa chr2.fa").err,
              HasSubstr("chr2.fa:5: record 'phiX'"));
  EXPECT_THAT(shell.output_of("exsa info p"), HasSubstr("\nA#1\t2\t4\nB#1\t2\t4\nchr2\t1\t5\n"));
  EXPECT_THAT(refusal_of("exsa build -o p chr1.fa chr2.fa"), HasSubstr("other inputs or options"));
  EXPECT_THAT(refusal_of("cat chr1.fa | exsa build -o q --genome-delimiter '#' chr1.fa -"),
              AllOf(HasSubstr("stdin:"), HasSubstr(" of chr1.fa")));
  for (const std::string options : {"'##'", "' '", "'#' --genome-per-record"}) {
    EXPECT_THAT(refusal_of("exsa build -o q g.fa --genome-delimiter " + options, 2),
                HasSubstr("--genome-delimiter"));
  }
}

TEST_F(InputCommandTest, TheAdviceAboutAGenomeFileWorks) {
  shell.write("r.fq", "@r\nACGT\n+\nIIII\n");
  shell.write("p.fa", ">r\nMKVLE\n");
  shell.output_of("samtools import -o r.bam r.fq; (gzip <r.fq; echo junk) >r.gz");
  EXPECT_THAT(refusal_of("exsa build -o a r.bam"), HasSubstr("samtools fasta"));
  const std::string trailing = refusal_of("exsa build -o b r.gz");
  const std::size_t advice = trailing.find("head -c");
  ASSERT_NE(advice, trailing.npos);
  EXPECT_THAT(refusal_of("exsa build -o c p.fa"), HasSubstr("--alphabet protein"));
  EXPECT_EQ(shell.output_of("samtools fasta r.bam | exsa build -o a -; exsa extract a r\n(" +
                            trailing.substr(advice) +
                            ") <r.gz | exsa build -o b -; exsa extract b r\n"
                            "exsa build -o c --alphabet protein p.fa; exsa extract c r"),
            ">r\nACGT\n>r\nACGT\n>r\nMKVLE\n");
}

}  // namespace
}  // namespace exsa::test
