// Input as pipelines and people bring it, and the advice that its refusals give.

#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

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

TEST_F(InputCommandTest, TheMemoryThatADecoderAsksForIsEnough) {
  shell.output_of("exsa build -o g g.fa; cat g.fa | xz -9 >g.xz; cat g.fa | zstd --long=28 >g.zst");
  for (const std::string command :
       {"exsa build --dry-run -o x g.xz", "exsa build --dry-run -o x g.zst", "exsa match g g.xz"}) {
    const std::string refusal = refusal_of(command + " -m 32M");
    const std::size_t advice = refusal.find(" --memory ");
    ASSERT_NE(advice, refusal.npos) << refusal;
    EXPECT_EQ(
        shell.run(command + refusal.substr(advice, refusal.find(',', advice) - advice)).status, 0);
  }
}

TEST_F(InputCommandTest, OneProgramMayWriteAllPipes) {
  shell.output_of(R"(exsa build -o g g.fa; mkfifo p1 p2 p3
      for ((i = 0; i < 9000; ++i)); do
        printf 'p%s\t77\t*\t0\t0\t*\t*\t0\t0\tGGACTACAAGGG\tIIIIIIIIIIII\n' $i
        printf 'p%s\t141\t*\t0\t0\t*\t*\t0\t0\tGACTTGCATGCT\tIIIIIIIIIIII\n' $i
        printf 's%s\t69\t*\t0\t0\t*\t*\t0\t0\tGGACTACAAGGG\tIIIIIIIIIIII\n' $i
      done >r.sam)");
  const std::string writer = "timeout 60 samtools fastq -1 p1 -2 p2 -s p3 r.sam &\n";
  EXPECT_EQ(
      shell.output_of(writer + "timeout 60 exsa match g -1 p1 -2 p2 -U p3 >out.sam\n"
                               "samtools view -c -f 2 out.sam; samtools view -c -F 5 out.sam"),
      "18000\n9000\n");
  EXPECT_THAT(shell.output_of(writer + "timeout 60 exsa build --dry-run -o reads p2 p3 p1"),
              HasSubstr("record_count\t27000\n"));
}

TEST_F(InputCommandTest, ANameWithABlankIsOneWordWhereItMustBe) {
  shell.write("r.fa", ">r\nGGACTACAAGGGTATCTAATCC\n");
  shell.output_of(
      "cp g.fa 'strain A.fa'; printf '>c\\nTTTT\\n' >B.fa; exsa build -o s 'strain A.fa' B.fa");
  EXPECT_THAT(shell.output_of("exsa match s r.fa | samtools view"),
              StartsWith("r\t0\tstrain_A#c\t6\t"));
  EXPECT_THAT(shell.output_of("exsa mems s r.fa --format mummer"), HasSubstr(" strain_A#c "));
  EXPECT_EQ(shell.output_of("exsa extract s 'strain A#c:1-2' 'strain_A#c:6-7'"),
            ">strain_A#c:1-2\nCC\n>strain_A#c:6-7\nGG\n");
  EXPECT_THAT(shell.output_of("exsa rotate s"), StartsWith(">strain_A#c "));
  shell.write("places", "first\tsecond\nstrain A#c:0\tstrain_A#c:1\nstrain A#c:1 strain A#c:2\n");
  EXPECT_EQ(shell.output_of("exsa lce s -q places"), "4\n3\n");
  EXPECT_THAT(shell.output_of("exsa find s GGACTACAAGGG"), StartsWith("strain A#c\t5\t"));
}

}  // namespace
}  // namespace exsa::test
