#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using ::testing::HasSubstr;

/// Reads of one strain of H. pylori, and another strain in two records with some N.
class AlignCommand : public ::testing::Test, public Shell {
 protected:
  void prepare(int lines, int pairs) const {
    output_of(fmt::format(R"(
      piece() {{ head -n {} <(zcat "$RAGOUT"/H.Pylori/references/"$1".fasta.gz); }}
      piece SJM180 | sed '40,41s/./N/g; 90s/A/R/; 300s/^/>second\n/' >ref.fa
      piece G27 >sample.fa
      exsa build --quiet -o ref ref.fa
      wgsim -S 7 -N {} -1 150 -2 72 -d 350 -e 0.01 -r 0 sample.fa raw.fq 2.fq >/dev/null 2>&1
      sed '2~28s/^\(.\{{40\}}\).../\1NNN/' raw.fq >1.fq)",
                          lines, pairs));
  }
};

TEST_F(AlignCommand, PlacesWhatBwaDoesAndSamtoolsFindsNothingToMend) {
  prepare(1500, 2000);
  const ShellResult result = run("exsa align ref 1.fq 2.fq --secondary 2 -R lane -o out.bam");
  EXPECT_THAT(result.err, testing::ContainsRegex("orientation FR, insert size 3[45][0-9] "));
  EXPECT_EQ(output_of(R"(
      exsa align --quiet ref 1.fq 2.fq --secondary 2 -R lane | grep -v '^@' >out.sam
      samtools view out.bam | cmp - out.sam
      samtools calmd out.bam ref.fa 2>&1 | grep -v '^@' | cmp - out.sam
      fields() { samtools view -F 0x904 "$1" | cut -f 1-9; samtools view -F 0x90c "$1" | grep -o 'M[CQ]:\S*' | sort; }
      samtools fixmate out.bam fixed.bam
      cmp <(fields out.bam) <(fields fixed.bam)
      bwa index ref.fa 2>/dev/null
      theirs=$(bwa mem ref.fa 1.fq 2.fq 2>/dev/null | samtools view -c -F 0x904)
      echo $((theirs > 3000 && 1000 * $(samtools view -c -F 0x904 out.bam) >= 995 * theirs)))"),
            "1\n");
}

TEST_F(AlignCommand, StaysWithinTheLeastBudgetAndWritesTheSame) {
  prepare(100'000, 3000);
  output_of(R"(exsa build --quiet --both-strands -o large ref.fa "$RAGOUT"/E.Coli/references/*
               exsa align --quiet -m 1G -t 1 large 1.fq 2.fq | grep -v '^@PG' >ample.sam)");
  const std::uint64_t peak =
      peak_memory_of("exsa align --quiet -m 32M -t 4 large 1.fq 2.fq -o 32.sam");
#ifndef __SANITIZE_ADDRESS__
  EXPECT_LE(peak, 32 * kMiB);
#endif
  output_of("grep -v '^@PG' 32.sam | cmp - ample.sam");
}

TEST_F(AlignCommand, RefusesLongReadsAndStrangeMatesInOneLine) {
  prepare(400, 10);
  output_of(R"(sed '5s/^@/@other/' 2.fq >strange.fq; head -n 16 sample.fa >long.fa
               exsa build --quiet --alphabet text -o text long.fa)");
  const auto expect_refusal = [&](std::string_view arguments, int status, const char* message) {
    const ShellResult result = run(fmt::format("exsa align {} -o out.bam", arguments));
    EXPECT_EQ(result.status, status) << arguments;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(result.err.find('\n'), result.err.size() - 1) << result.err;
    EXPECT_FALSE(std::filesystem::exists(path() / "out.bam"));
  };
  expect_refusal("ref 1.fq strange.fq", 1, "its mate is named");
  expect_refusal("ref long.fa -x short", 1, "give -x for single long reads");
  expect_refusal("ref -U 1.fq,long.fa", 1, "give -x for single long reads");
  expect_refusal("ref 1.fq 2.fq -x ont", 2, "no mates");
  expect_refusal("ref 1.fq -x splice", 2, "give short, ont, hifi or assembly");
  expect_refusal("ref 1.fq -O 4,24", 2, "is for long queries");
  expect_refusal("ref long.fa -O 4,", 2, "as in 4,24");
  expect_refusal("ref long.fa --format paf", 2, "asks for BAM");
  expect_refusal("text 1.fq", 2, "SAM holds DNA");
  expect_refusal("ref 1.fq -E 0", 2, "1 to 1000");
  for (const char* size : {"3,000", "big", "300,", "300,40,1", "-5", "nan"}) {
    expect_refusal(fmt::format("ref 1.fq 2.fq --insert-size={}", size), 2, "as in 3000 or 350,40");
  }
  expect_refusal("ref 1.fq 2.fq --insert-size 50000", 2, "1 to 20000");
  expect_refusal("ref 1.fq 2.fq --hi-c --insert-size 300", 2, "drop one");
  expect_refusal("ref 1.fq 2.fq --fr --rf", 2, "drop one");
}

TEST_F(AlignCommand, WarnsOfReadsThatCallForOtherOptions) {
  prepare(1500, 300);
  output_of(R"(awk '{ print NR % 4 == 1 ? "@" int(NR / 4) : $0 }' 1.fq >first.fq
               paste - - - - <2.fq | tac | awk -F '\t' '{ print "@" NR - 1 "\n" $2 "\n+\n" $4 }' >apart.fq)");
  const auto messages_of = [&](std::string_view arguments) {
    return run(fmt::format("exsa align --quiet ref {} -o out.sam", arguments)).err;
  };
  EXPECT_EQ(messages_of("1.fq 2.fq"), "");
  EXPECT_THAT(messages_of("first.fq apart.fq"), HasSubstr("first.fq: the mates of most pairs"));
  EXPECT_EQ(messages_of("first.fq apart.fq --hi-c"), "");
  EXPECT_THAT(messages_of("1.fq 2.fq --insert-size 2000.5,100 --rf"), HasSubstr("--insert-size"));
  EXPECT_THAT(messages_of("2.fq --trim3 50"), HasSubstr("lower --min-score, or use exsa match"));
  EXPECT_EQ(messages_of("2.fq --trim3 50 --min-score 20"), "");
}

TEST_F(AlignCommand, EachOptionReachesTheAligner) {
  prepare(1500, 1000);
  const auto alignments = [&](std::string_view option) {
    return output_of(
        fmt::format("exsa align --quiet ref 1.fq 2.fq {} 2>log | grep -v '^@' | cksum", option));
  };
  const std::string usual = alignments("");
  EXPECT_EQ(alignments("-A 1 -B 4 -O 6 -E 1 -L 5 --unpaired-penalty 17 --min-score 30"), usual);
  std::set<std::string> outputs{usual};
  for (const char* option : {"-A 2", "-B 2", "-O 2", "-E 2", "-L 2", "--unpaired-penalty 0",
                             "--min-score 60", "-Y", "--hi-c", "--insert-size 200,10"}) {
    EXPECT_TRUE(outputs.insert(alignments(option)).second) << option;
  }
}

}  // namespace
}  // namespace exsa::test
