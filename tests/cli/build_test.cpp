#include <gmock/gmock.h>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class BuildCommandTest : public testing::Test {
 protected:
  BuildCommandTest() { shell.write("a.fa", ">one first\nGATTACAnnRY\n>two\nacgu\n"); }

  /// Expects the status, and one line on stderr that holds all the phrases.
  void expect_refusal(std::string_view script, int status,
                      std::initializer_list<std::string> phrases) {
    SCOPED_TRACE(script);
    const ShellResult result = shell.run(script);
    EXPECT_EQ(result.status, status);
    EXPECT_EQ(result.out, "");
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result.err;
    for (const std::string& phrase : phrases) EXPECT_THAT(result.err, HasSubstr(phrase));
  }

  std::string arrays_of(const std::string& text) {
    shell.write("text.fa", ">t\n" + text + "\n");
    return shell.output_of(
        "exsa build --force --alphabet text -o text text.fa\n"
        "for array in sa lcp; do exsa dump text $array | xargs; done");
  }

  Shell shell;
};

TEST_F(BuildCommandTest, TextbookExamples) {
  EXPECT_EQ(arrays_of("mississippi"), "10 7 4 1 0 9 8 6 3 5 2\n0 1 1 4 0 0 1 0 2 1 3\n");
  EXPECT_EQ(arrays_of("banana"), "5 3 1 0 4 2\n0 1 3 0 0 2\n");
  EXPECT_THAT(
      arrays_of("abracadabra0AbRa4Cad14abra"),
      testing::StartsWith("11 20 16 21 12 17 14 25 10 15 22 7 0 3 18 5 13 23 8 1 4 19 6 24 9 2\n"));
}

TEST_F(BuildCommandTest, FiveRealGenomesGiveKnownArraysIn32M) {
  EXPECT_LE(shell.peak_memory_of("exsa build -m 32M -t 8 -o x $RAGOUT/S.Aureus/references/*"),
            32 * kMiB);
  EXPECT_LE(shell.peak_memory_of("exsa verify --full -m 32M x"), 32 * kMiB);
  // These digests come from libdivsufsort and Kasai's algorithm.
  EXPECT_EQ(
      shell.output_of("for array in sa lcp; do exsa dump x $array --format u32 | sha256sum; done"),
      "70dfba4066e16fcf0ad9f50442ae3636fefc09eb8fffb8d2eebeae1560f67a1d  -\n"
      "899aed37d8623d8f85de121c9171cfe54a675ae80b52ddb658212c05be0e48f6  -\n");
}

TEST_F(BuildCommandTest, ManyThreadsThatRecyclePagesKeepTheLimit) {
  const std::string genomes = " --both-strands $RAGOUT/S.Aureus/references/*";
  EXPECT_LE(shell.peak_memory_of("exsa build -m 128M -t 23 -o x" + genomes), 128 * kMiB);
  shell.output_of("exsa build -m 1G -t 3 -o y" + genomes + " && cmp x/checksums y/checksums");
}

TEST_F(BuildCommandTest, PlanAndProgressGoToStderrAndNothingIsLeft) {
  const ShellResult result =
      shell.run("mkdir t u; exsa build -m 40M -t 1 --tmp t --tmp u -o x/ a.fa");
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err,
              AllOf(HasSubstr("15 bases in 2 records of 1 genome; 40M of memory, 1 thread"),
                    HasSubstr("of scratch in t, u"), HasSubstr("sort: "), Not(HasSubstr("\r")),
                    Not(HasSubstr("\033"))));
  EXPECT_EQ(shell.output_of("find . -not -path './x/*' | sort | xargs"), ". ./a.fa ./t ./u ./x\n");
  EXPECT_EQ(shell.run("exsa build --quiet -o y a.fa").err, "");
}

TEST_F(BuildCommandTest, TakesAnIndexAndDropsGenomes) {
  shell.output_of(
      "for name in b c,d e; do cp a.fa $name.fa; done; exsa build --both-strands -o x ?.fa c,d.fa");
  expect_refusal("exsa build --both-strands -o y x --drop a,f", 2, {"--drop names 'f'"});
  expect_refusal("exsa build --both-strands -o y x b.fa", 1, {"genome 'b'", "--drop b"});
  expect_refusal("exsa build --alphabet text -o y x", 2, {"holds dna", "--alphabet dna"});
  expect_refusal("exsa build --both-strands -o x x --drop a", 1, {"--force"});
  const ShellResult result = shell.run(
      "exsa build --quiet --force -o x x/ --drop a,b --drop c,d; exsa find x --by-genome GATTACA");
  EXPECT_EQ(result.out, "#name\te\nGATTACA\t1\n");
  EXPECT_THAT(result.err, HasSubstr("to keep them, add --both-strands"));
}

TEST_F(BuildCommandTest, TerminalGetsABar) {
  EXPECT_THAT(shell.output_of("TERM=xterm script -qec 'exsa build -o x a.fa' /dev/null"),
              AllOf(HasSubstr("\r\033[Ksort    [#########"), HasSubstr(" left")));
}

TEST_F(BuildCommandTest, DumpExtractAndInfoShowTheInput) {
  shell.output_of("exsa build -o x a.fa");
  EXPECT_EQ(shell.output_of("exsa dump x text | tr -d '\\n'"), "GATTACANNRY$ACGT$");
  EXPECT_EQ(shell.output_of("exsa dump x sa --range 1:3"), "4\n12\n");
  EXPECT_EQ(shell.output_of("exsa dump x sa --range :1 --format u40"),
            std::string("\6\0\0\0\0", 5));
  EXPECT_EQ(shell.output_of("exsa extract x one:6-10 two"), ">one:6-10\nCANNR\n>two\nACGT\n");
  EXPECT_THAT(shell.output_of("exsa info x"),
              AllOf(HasSubstr("\nsuffixes\t11\n"), HasSubstr("\ntwo\ta\t4\t12\n")));
  EXPECT_THAT(shell.output_of("exsa info x --json"),
              HasSubstr(R"({"record":"two","genome":"a","length":4,"offset":12})"));
  expect_refusal("exsa dump x sa --range 3:12", 2, {"<= 11"});
  expect_refusal("exsa extract x one:12-20", 2, {"1 to 11"});
  expect_refusal("exsa extract x one tow", 2, {"did you mean 'two'"});
}

TEST_F(BuildCommandTest, ExtractEqualsSamtools) {
  shell.output_of(
      "zcat $RAGOUT/V.Cholerae/references/O395.fasta.gz >v.fa; exsa build -o x v.fa\n"
      "name=$(head -1 v.fa | cut -c2- | cut -d' ' -f1)\n"
      "set -- $name $name:1,001-1,120 $name:7-7 $name:2000000 $name:-61\n"
      "exsa extract x \"$@\" >ours; samtools faidx v.fa \"$@\" >theirs");
  EXPECT_GT(shell.read("ours").size(), 1'000'000);
  EXPECT_TRUE(shell.read("ours") == shell.read("theirs"));
}

TEST_F(BuildCommandTest, ClashingNamesAreToldApart) {
  shell.write("x/genome.fa", ">chr1\nAC\n");
  shell.write("y z/genome.fa", ">chr1\nGT\n");
  shell.write("y z/genome.fasta", ">\"odd\\\xff\nGG\n");
  shell.output_of("exsa build -o two x/genome.fa 'y z/genome.fa'");
  EXPECT_EQ(shell.output_of("exsa extract two 'y z/genome#chr1'"), ">y_z/genome#chr1\nGT\n");
  expect_refusal("exsa extract two chr1", 2, {"x/genome#chr1", "y z/genome#chr1"});
  EXPECT_THAT(shell.output_of("exsa build -o same 'y z'/*; exsa info same --json"),
              AllOf(HasSubstr(R"("genome":"genome.fa")"), HasSubstr(R"("genome":"genome.fasta")"),
                    HasSubstr(R"("record":"\"odd\\)")));
  EXPECT_THAT(
      shell.output_of("printf 'mine\\ta.fa\\n' | exsa build -o listed --list -; exsa info listed"),
      HasSubstr("\nmine\t2\t15\n"));
}

TEST_F(BuildCommandTest, InputOfOnlyBreaksGivesAnEmptyIndexAndAWarning) {
  const ShellResult result = shell.run(
      "printf '>n\\nNNN\\n' | exsa build --quiet -o x -; exsa verify --quiet --full x; exsa dump x "
      "sa");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, "");
  EXPECT_THAT(result.err, HasSubstr("warning: the input has only breaks"));
}

TEST_F(BuildCommandTest, BadInputGetsOneLineAndLeavesNothing) {
  shell.write("empty.fa", "");
  shell.write("protein.fa", ">p\nACGT\nMKLE\n");
  shell.write("twice.fa", ">a\nAC\n>b\nGT\n>a again\nCC\n");
  shell.output_of("head -c 9000 $RAGOUT/E.Coli/references/DH1.fasta.gz >cut.gz; ln a.fa link.fa");
  expect_refusal("exsa build -o x missing.fa", 1, {"missing.fa", "check the path"});
  expect_refusal("exsa build -o x empty.fa", 1, {"empty.fa", "empty"});
  expect_refusal("exsa build -o x cut.gz", 1, {"cut.gz", "truncated"});
  expect_refusal("exsa build -o x protein.fa", 1, {"protein.fa:3", "'L'", "--alphabet protein"});
  expect_refusal("exsa build -o x twice.fa", 1, {"twice.fa:5", "'a'", "line 1"});
  expect_refusal("exsa build -o x a.fa link.fa", 1, {"link.fa", "same file", "a.fa"});
  expect_refusal("exsa build -o x --tmp nowhere a.fa", 1, {"nowhere"});
  expect_refusal("exsa build -o x --max-disk 1K a.fa", 2, {"give at least"});
  EXPECT_EQ(shell.output_of("find . -name 'x*'"), "");
}

TEST_F(BuildCommandTest, WrongUsageGetsAValueThatWorks) {
  expect_refusal("exsa build -o x a.fa --memory 4", 2, {"--memory 32M"});
  expect_refusal("exsa build -o x a.fa --threads -1", 2, {"1 to "});
  expect_refusal("exsa build -o x a.fa --memory --force", 2, {"--memory needs", "64M"});
  expect_refusal("exsa build -o x a.fa --both-strand", 2, {"did you mean --both-strands?"});
  expect_refusal("exsa build -o x a.fa --algorithm sais", 2, {"auto, doubling, dc3"});
  expect_refusal("exsa build -o x a.fa --alphabet text --both-strands", 2, {"only DNA"});
  expect_refusal("exsa build a.fa", 2, {"--output is required"});
  expect_refusal("exsa build -o x", 2, {"FASTA file"});
  expect_refusal("exsa biuld", 2, {"did you mean build?"});
  expect_refusal("exsa info a.fa", 1, {"exsa build -o a.fa.exsa a.fa"});
}

TEST_F(BuildCommandTest, EveryCommandHasHelpWithAnExample) {
  EXPECT_THAT(shell.output_of("exsa --version"),
              testing::MatchesRegex("exsa [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  EXPECT_THAT(
      shell.output_of(
          "for command in $(exsa --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\).*/\\1/p'); do\n"
          "  exsa $command --help | grep -A1 '^Example' | grep -o \"exsa $command\"\ndone"),
      AllOf(HasSubstr("exsa build\n"), HasSubstr("exsa rotate\n")));
  EXPECT_THAT(shell.output_of("exsa --help"), HasSubstr("\n Compare genomes:\n  common  "));
}

TEST_F(BuildCommandTest, ExistingIndexIsKeptUnlessForced) {
  shell.write("b.fa", ">other\nTTT\n");
  shell.output_of("exsa build -o x a.fa; cat a.fa | exsa build -o piped -");
  for (const char* again :
       {"touch a.fa; exsa build -o x a.fa", "cat a.fa | exsa build -o piped -"}) {
    const ShellResult result = shell.run(again);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("already built"));
  }
  expect_refusal("exsa build -o x b.fa", 1, {"--force"});
  expect_refusal("cat b.fa | exsa build --quiet -o piped -", 1, {"--force"});
  expect_refusal("echo '>e' EEE | tr ' ' '\\n' | exsa build --force -o x -", 1, {"'E'"});
  EXPECT_EQ(shell.output_of("exsa extract x two"), ">two\nACGT\n");
  EXPECT_EQ(shell.output_of("ln -s x link; exsa build --force -o link b.fa; exsa extract x other"),
            ">other\nTTT\n");
}

TEST_F(BuildCommandTest, ForceNeverDeletesWhatIsNotAnIndex) {
  shell.write("site/manifest.json", "{}");
  shell.write("work.partial/thesis.tex", "");
  shell.output_of("exsa build -o x a.fa; touch x/notes.txt");
  const std::string before = shell.output_of("find . | sort");
  for (const std::string target : {"site", "x", "a.fa", ".", "work"}) {
    expect_refusal("exsa build --force a.fa -o " + target, 1, {"another -o"});
  }
  EXPECT_EQ(shell.output_of("find . | sort"), before);
}

TEST_F(BuildCommandTest, FailedOutputIsAnErrorButAClosedPipeIsNot) {
  shell.output_of("exsa build -o x $RAGOUT/H.Pylori/references/G27.fasta.gz");
  expect_refusal("exsa dump x sa >/dev/full", 1, {"No space left"});
  expect_refusal("exsa --version >/dev/full", 1, {"No space left"});
  EXPECT_EQ(shell.run("exsa dump x sa | head -1").err, "");
  EXPECT_EQ(shell.run("trap '' PIPE; exsa dump x sa | head -1").err, "");
  EXPECT_EQ(shell.output_of(
                "exsa dump x lcp --range :2 -o out.gz; bgzip -t out.gz; zcat out.gz | head -1"),
            "0\n");
}

}  // namespace
}  // namespace exsa::test
