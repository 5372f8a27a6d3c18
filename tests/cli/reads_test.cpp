#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

constexpr std::string_view kLeft = "GATTACAGGCTTAACCGTAGCTAGGATCCA";
constexpr std::string_view kRight = "CGTTAGCATGCCATGTTGACTCCAGTAGGC";

class ReadsCommand : public ::testing::Test, public Shell {
 protected:
  void build(std::string_view fasta) const {
    write("ref.fa", fasta);
    output_of("exsa build --quiet --force -o ref ref.fa");
  }
  void build_flanks() const { build(fmt::format(">a\n{}{}\n", kLeft, kRight)); }

  /// Three real records with copies between them, N runs, an IUPAC code and two odd records. The
  /// pairs of reads have errors and N.
  void prepare_real_reads() const {
    output_of(R"(
      piece() { head -n "$2" <(zcat "$RAGOUT"/S.Aureus/references/"$1".fasta.gz) | tail -n +2; }
      { echo '>empty'; echo '>one'; piece COL 500 | sed '40,41s/./N/g; 90s/A/R/'
        echo '>gap'; echo NNNNNNNN; echo '>two'; piece N315 500 | sed '200s/^...../NNNNN/'
        echo '>three'; piece RF122 300; } >ref.fa
      exsa build --quiet -o ref ref.fa
      wgsim -S 7 -N 1500 -1 50 -2 40 -d 300 -s 90 -e 0.02 -r 0 -A 1 ref.fa raw.fq 2.fq >/dev/null 2>&1
      sed '2~28s/./N/9' raw.fq >1.fq)");
  }

  void expect_refusal(std::string_view command, int status, std::string_view message) const {
    const ShellResult result = run(command);
    EXPECT_EQ(result.status, status) << command;
    EXPECT_THAT(result.err, HasSubstr(message)) << command;
    EXPECT_EQ(result.err.find('\n'), result.err.size() - 1) << result.err;
    EXPECT_FALSE(std::filesystem::exists(path() / "out.bam")) << command;
  }
};

// The writer ends its pipe only once it has seen output, so a run that waited for the end would
// hang.
TEST_F(ReadsCommand, AnswersAPipeBatchByBatchWhenTheIndexExceedsMemory) {
  output_of(R"(
    exsa build --quiet --both-strands -o ref "$RAGOUT"/S.Aureus/references/COL.fasta.gz
    zcat "$RAGOUT"/S.Aureus/references/N315.fasta.gz | tail -n +2 | awk '{ print ">" NR; print }' >reads.fa
    exsa match ref -v 1 --quiet reads.fa | grep -v '^@' >whole.sam
    { cat reads.fa; timeout 100 sh -c 'until [ -s piped.sam ]; do sleep 0.05; done'; } |
      exsa match ref -v 1 --quiet -m 32M --max-disk 10M - | grep -v '^@' >piped.sam
    cmp whole.sam piped.sam)");
}

TEST_F(ReadsCommand, FindsPatternsFromArgumentsAndFiles) {
  build(">a\nTTGACAGAATTC\n>b\nCCTGTCAAGAATC\n");
  EXPECT_EQ(output_of("exsa find ref ttgaca GAATTC GGGG"),
            "a\t0\t6\tttgaca\t0\t+\nb\t2\t8\tttgaca\t0\t-\na\t6\t12\tGAATTC\t0\t+\n");
  EXPECT_EQ(output_of("printf '>p one\\nTTG\\nACA\\n>none\\n' | exsa find ref -q - --count"),
            "p\t2\nnone\t0\n");
  EXPECT_EQ(output_of("exsa find ref -q <(echo TTGACA) --forward"), "a\t0\t6\tTTGACA\t0\t+\n");
  EXPECT_EQ(output_of("exsa find ref TGTCAA --max-hits 1"), "a\t0\t6\tTGTCAA\t0\t-\n");
  EXPECT_EQ(output_of("exsa find ref --iupac GANTC"), "b\t8\t13\tGANTC\t0\t+\n");

  const ShellResult unexpanded = run("exsa find ref GANTC");
  EXPECT_EQ(unexpanded.status, 0);
  EXPECT_EQ(unexpanded.out, "");
  EXPECT_THAT(unexpanded.err, AllOf(HasSubstr("'GANTC' holds 'N'"), HasSubstr("--iupac")));
  expect_refusal("exsa find ref", 2, "-q");
  expect_refusal("exsa find ref ref.fa", 2, "is a file, not a pattern; give it with -q");
}

TEST_F(ReadsCommand, FindsInTextButMatchesOnlyDna) {
  write("m.fa", ">m\nmississippi\n");
  EXPECT_EQ(
      output_of("exsa build --quiet --alphabet text -o m m.fa; exsa find m ssi SSI | cut -f 2"),
      "2\n5\n");
  expect_refusal("exsa find m --iupac ssi", 2, "--iupac is for DNA");
  expect_refusal("exsa match m m.fa", 2, "SAM holds DNA");
}

TEST_F(ReadsCommand, MatchesAsBowtieDoes) {
  prepare_real_reads();
  // The peer gets only the records that have bases.
  output_of(R"(
    sed '/^>empty/d; /^>gap/,+1d' ref.fa >plain.fa
    bowtie-build -q plain.fa peer >/dev/null
    hits() { samtools view "$@" - | awk '{ print $1, int($2 / 16) % 2, $3, $4, $10, $11 }' | sort; }
    for v in 0 1 2 3; do
      exsa match --quiet ref 1.fq -a -v $v | hits -F 4 >ours
      bowtie --quiet -S -a -v $v -x peer 1.fq | hits -F 4 | diff ours -
      test $(wc -l <ours) -gt 500
    done
    exsa match --quiet ref 1.fq 2.fq -a -v 2 -I 100 -X 400 | hits -f 2 >ours
    bowtie --quiet -S -a -y -v 2 -I 100 -X 400 -x peer -1 1.fq -2 2.fq | hits -f 2 | diff ours -
    test $(wc -l <ours) -gt 2000)");
}

TEST_F(ReadsCommand, TakesBowtiesOptionsAsBowtieDoes) {
  prepare_real_reads();
  EXPECT_EQ(output_of(R"(
    sed '/^>empty/d; /^>gap/,+1d' ref.fa >plain.fa
    bowtie-build -q plain.fa peer >/dev/null
    turn() { sed -n 2~4p | rev | tr ACGT TGCA | awk '{ print ">" NR "\n" $0 }'; }
    keep() { awk 'NR % 4 == 2 { print ">" (NR + 2) / 4 "\n" $0 }'; }
    keep <1.fq >1.fa; keep <2.fq >2.fa; turn <1.fq >1r.fa; turn <2.fq >2r.fa
    # Fragments so short that one mate often lies within the other.
    wgsim -S 7 -N 500 -1 50 -2 40 -d 52 -s 3 -e 0.01 -r 0 ref.fa s1.fq s2.fq >/dev/null 2>&1
    keep <s1.fq >s1.fa; keep <s2.fq >s2.fa
    hits() { samtools view "$@" - | awk '{ print $1, int($2 / 16) % 2, $3, $4, $10 }' | sort; }
    compare() {
      local filter=$1 reads=$2; shift 2
      exsa match --quiet ref -a -v 2 $reads "$@" | hits $filter >ours
      bowtie --quiet -S -f -a -y -v 2 -x peer ${reads/-U/} "${@/--forward/--norc}" | hits $filter >theirs
      cmp -s ours theirs && (($(wc -l <ours) > 300)) || echo "$reads $*"
    }
    compare -F4 '-U 1.fa,2r.fa' --forward
    compare -F4 '-U 1.fa' --trim5 3 --trim3 7
    compare -f2 '-1 1.fa -2 2.fa' --fr -I 250 -X 350 --trim5 4 --trim3 9
    compare -f2 '-1 1r.fa -2 2r.fa' --rf -I 250 -X 350 --trim5 4 --trim3 9
    compare -f2 '-1 1.fa -2 2r.fa' --ff -I 250 -X 350 --trim5 4 --trim3 9
    compare -f2 '-1 1.fa -2 2.fa' -X 400 --forward
    compare -f2 '-1 1r.fa -2 2r.fa' --rf -X 400 --forward
    compare -f2 '-1 1.fa -2 2r.fa' --ff -X 400 --forward
    compare -f2 '-1 s1.fa -2 s2.fa'
    mv ours apart
    compare -f2 '-1 s1.fa -2 s2.fa' --allow-contain
    ! cmp -s ours apart)"),
            "");
}

TEST_F(ReadsCommand, WritesWhatSamtoolsTakesWithoutComplaint) {
  prepare_real_reads();
  const ShellResult result = run(R"(
    for output in out.sam out.bam; do
      exsa match --quiet ref 1.fq 2.fq -v 3 -k 3 -R 'ID:lane\tSM:s' -o $output
      samtools sort --no-PG -o sorted.bam $output
      samtools index sorted.bam
      grep -v '^>empty' ref.fa | awk '/^>/ { printf "%s%s\n", (NR > 1 ? "\n" : ""), $0; next } { printf "%s", $0 }' >flat.fa
      samtools calmd sorted.bam flat.fa | samtools view - | diff - <(samtools view sorted.bam)
    done
    diff <(samtools view out.sam) <(samtools view out.bam)
    samtools view -H --no-PG out.bam | cut -f 1,2 | tr '\n\t' '; '
    samtools view -c -F 256 -r lane out.bam)");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
  EXPECT_EQ(
      result.out,
      "@HD VN:1.6;@SQ SN:one;@SQ SN:gap;@SQ SN:two;@SQ SN:three;@RG ID:lane;@PG ID:exsa;3000\n");
}

TEST_F(ReadsCommand, TakesPairsFromTwoFilesOneFileOrBam) {
  prepare_real_reads();
  const ShellResult result = run(R"(
    records() { exsa match ref -v 1 "$@" | grep -v '^@'; }
    records 1.fq <(xz <2.fq) >expected
    paste <(paste - - - - <1.fq) <(paste - - - - <2.fq) | tr '\t' '\n' | records --quiet --interleaved - | cmp - expected
    samtools import -1 1.fq -2 2.fq -o reads.bam
    records --quiet reads.bam | cmp - expected)");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.err, AllOf(HasSubstr("3,000 reads: "), HasSubstr("1,500 pairs: ")));
}

TEST_F(ReadsCommand, MatchesNothingAcrossGapsOrEnds) {
  const std::string joined = fmt::format("{}{}", kLeft.substr(20), kRight.substr(0, 10));
  build(fmt::format(">a\n{0}{2}{1}\n>b\n{0}\n>c\n{1}\n>d\n{3}\n", kLeft, kRight,
                    std::string(100, 'N'), joined));
  write("reads.fq",
        fmt::format("@n\n{0}\n+\n{3}\n@empty\n\n+\n\n@a\n{1}\n+\n{3}\n@join\n{2}\n+\n{3}\n",
                    std::string(20, 'N'), std::string(20, 'A'), joined, std::string(20, 'I')));
  EXPECT_EQ(output_of("exsa match ref reads.fq -a -v 3 | grep -v '^@' | cut -f 1-5"),
            "n\t4\t*\t0\t0\nempty\t4\t*\t0\t0\na\t4\t*\t0\t0\njoin\t0\td\t1\t60\n");
  EXPECT_EQ(output_of("exsa find ref -q reads.fq --count"), "n\t0\nempty\t0\na\t0\njoin\t1\n");
}

TEST_F(ReadsCommand, CountsAnNAsAMismatchOnTheReverseStrand) {
  build_flanks();
  write("read.fq", "@r\nTGGANCCTAGCTACGGTTAAGCCTCTAATC\n+\nABCDEFGHIJKLMNOPQRSTUVWXYZ0123\n");
  EXPECT_EQ(output_of("exsa match ref read.fq -v 2 | tail -n 1"),
            "r\t16\ta\t1\t60\t30M\t*\t0\t0\tGATTAGAGGCTTAACCGTAGCTAGGNTCCA\t"
            "3210ZYXWVUTSRQPONMLKJIHGFEDCBA\tNM:i:2\tMD:Z:5C19A4\tNH:i:1\n");
}

TEST_F(ReadsCommand, RefusesBadReadsAndLeavesNoOutput) {
  build_flanks();
  const std::string read = "@ok\nACGT\n+\nIIII\n";
  write("one.fq", read);
  write("two.fq", read + "@extra\nACGT\n+\nIIII\n");
  write("short.fq", read + "@bad\nACGT\n+\nIII\n" + read);
  write("name.fq", read + "@" + std::string(255, 'x') + "\nACGT\n+\nIIII\n" + read);
  write("sign.fq", "@a@b\nACGT\n+\nIIII\n");
  write("long.fa", ">long\n" + std::string(1'000'001, 'C') + "\n");
  output_of("gzip <two.fq | head -c -9 >cut.fq.gz");
  const auto match = [](std::string_view rest) {
    return fmt::format("exsa match ref -o out.bam {}", rest);
  };
  expect_refusal(match("one.fq two.fq"), 1,
                 "two.fq:5: record 'extra': it has no mate, as one.fq ends");
  expect_refusal(match("two.fq one.fq"), 1,
                 "two.fq:5: record 'extra': it has no mate, as one.fq ends");
  expect_refusal(match("short.fq"), 1, "short.fq:5: record 'bad': it has too few qualities");
  expect_refusal(match("name.fq"), 1, "the name has 255 characters, and SAM allows 254");
  expect_refusal(match("sign.fq"), 1, "sign.fq:1: record 'a@b': SAM allows no '@'");
  expect_refusal(match("long.fa"), 1, "long.fa:1: record 'long': it is longer than 1000000");
  expect_refusal(match("cut.fq.gz"), 1, "truncated");
  expect_refusal(match("one.fq -v 4"), 2, "0 to 3");
  expect_refusal(match("one.fq one.fq -I 600"), 2, "give -X 600 or more");
  expect_refusal(match("one.fq -R 'SM:a\\tLB:b'"), 2, "--read-group cannot be");
  build(">*\nACGT\n");
  expect_refusal(match("one.fq"), 1, "record '*': that name has another meaning in SAM");
}

TEST_F(ReadsCommand, KeepsToTheLeastMemoryWithLongReadsAndAMillionHits) {
  output_of(R"(
    head -c 1000000 <(zcat "$RAGOUT"/S.Aureus/references/COL.fasta.gz | tail -n +2 | tr -d '\n') >bases
    { echo '>real'; cat bases; printf '\n>satellite\n'; head -c 2000018 <(yes AC | tr -d '\n'); echo; } >ref.fa
    exsa build --quiet -o ref ref.fa
    for name in a b c; do
      printf '@%s\n%s\n+\n%s\n' $name $(rev bases | tr ACGT TGCA | sed 's/./N/500') $(tr ACGT I <bases)
    done >long.fq
    printf '>s\nACACACACACACACACACAC\n' >satellite.fa)");
  EXPECT_LE(peak_memory_of("exsa match -m 32M -t 4 ref long.fq long.fq -v 1 -o long.sam"),
            32 * kMiB);
  EXPECT_EQ(output_of("tail -n 6 long.sam | cut -f 3-6,12 | uniq"),
            "real\t1\t60\t1000000M\tNM:i:1\n");
  EXPECT_LE(peak_memory_of("exsa match -m 32M -t 4 ref satellite.fa -a -o all.sam"), 32 * kMiB);
  EXPECT_EQ(output_of("tail -n 1 all.sam | cut -f 2-4,14"),
            "256\tsatellite\t1999999\tNH:i:1000000\n");
}

}  // namespace
}  // namespace exsa::test
