// `find` with mismatches, `pcr` and `mappability -v`, on real genomes and beside seqkit.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using ::testing::HasSubstr;

class PatternCommands : public ::testing::Test, public Shell {
 protected:
  /// GATTACAGGC opens a product in each genome, and the first has a break within.
  void build_panel() const {
    write("one.fa", ">a\nCCGATTACAGGCTTNNCCGTAGCTAGGATT\n");
    write("two.fa", ">b\nTCCTAGCTACGAAGCCTGAAATCGG\n>c\nGATTACAGGC\n>d\nCGTAGCTAGG\n");
    output_of("exsa build --quiet -o panel one.fa two.fa");
  }
  void expect_refusal(std::string_view command, int status, std::string_view message) const {
    const ShellResult result = run(command);
    EXPECT_EQ(result.status, status) << command;
    EXPECT_THAT(result.err, HasSubstr(message)) << command;
    EXPECT_EQ(result.out, "") << command;
  }
};

TEST_F(PatternCommands, FindScoresMismatchesAndCountsByGenome) {
  build_panel();
  EXPECT_EQ(output_of("exsa find panel -v 1 GATTACAGGC | cut -f 1,2,5,6"),
            "a\t2\t0\t+\nb\t13\t1\t-\nc\t0\t0\t+\n");
  EXPECT_EQ(output_of("exsa find panel -v 1 --exact-start 5 GATTACAGGC | cut -f 1"), "a\nc\n");
  EXPECT_EQ(output_of("exsa find panel -v 1 --exact-end 5 --count GATTACAGGC"), "GATTACAGGC\t3\n");
  EXPECT_EQ(output_of("exsa find panel --count --by-genome --iupac GATTWCAGGC GGGGGGG"),
            "#name\tone\ttwo\nGATTWCAGGC\t1\t2\nGGGGGGG\t0\t0\n");
  EXPECT_THAT(run("exsa find panel -v 1 GATTWCAGGC").err,
              HasSubstr("'W', which is a mismatch everywhere"));
}

TEST_F(PatternCommands, PcrListsProductsAsBedOrFasta) {
  build_panel();
  EXPECT_EQ(output_of("exsa pcr panel gattacaggc CCTAGCTACG"),
            "a\t2\t27\tgattacaggc/CCTAGCTACG\t0\t+\n");
  write("pairs.csv", "Reverse primer,Assay,Forward primer\r\nCCT AGC TAC G,my pair,GATTACAGGC\r\n");
  EXPECT_EQ(output_of("exsa pcr panel -q pairs.csv -v 1"),
            "a\t2\t27\tmy pair\t0\t+\nb\t1\t23\tmy pair\t1\t-\n");
  EXPECT_EQ(output_of("exsa pcr panel -q pairs.csv -v 1 --max-length 22 --format fasta"),
            ">b:2-23/rc my pair\nGATTTCAGGCTTCGTAGCTAGG\n");
  EXPECT_EQ(output_of("exsa pcr panel -q - -v 1 --exact-end 6 <pairs.csv | cut -f 1"), "a\n");
}

TEST_F(PatternCommands, RefuseBadInputBeforeAnyOutput) {
  build_panel();
  output_of("exsa build --quiet --alphabet protein -o protein one.fa");
  expect_refusal("exsa find protein -v 1 GATT", 2, "-v is for DNA");
  expect_refusal("exsa pcr protein GATT ACA", 2, "this index holds protein");
  expect_refusal("exsa mappability protein -k 9 -v 1", 2, "-v is for DNA");
  expect_refusal("exsa mappability panel --shortest-unique -v 1", 2, "--shortest-unique");
  expect_refusal("exsa find panel -v 7 GATTACAGGC", 2, "6");
  expect_refusal("exsa pcr panel GATTACAGGC", 2, "two primers");
  expect_refusal("exsa pcr panel GATTACAGGC CCTAGCTECG", 2, "'E'");
  expect_refusal("exsa pcr panel -q one.fa", 1, "it is FASTA");
  expect_refusal("echo 'p1 GATTACAGGC' | exsa pcr panel -q -", 1, "not a whole row");
  expect_refusal("echo 'name forward reverse' | exsa pcr panel -q -", 1, "without primers");
}

TEST_F(PatternCommands, FindGivesTheSitesOfSeqkit) {
  EXPECT_EQ(output_of(R"(
    head -n 1000 <(zcat "$RAGOUT"/H.Pylori/references/G27.fasta.gz) >ref.fa
    exsa build --quiet -o ref ref.fa
    sed -n '50~50p' ref.fa | cut -c 1-14 | awk '{ print ">p" NR; print }' >patterns.fa
    exsa find ref -v 3 -q patterns.fa | cut -f 1-4 | sort >ours
    seqkit locate -m 3 -f patterns.fa --bed ref.fa | cut -f 1-4 | sort -u | cmp - ours
    awk 'END { print (NR > 100) }' ours)"),
            "1\n");
}

TEST_F(PatternCommands, GiveTheSameInTheLeastMemory) {
  output_of(R"(
    exsa build --quiet --both-strands -o ref "$RAGOUT"/S.Aureus/references/COL.fasta.gz
    zcat "$RAGOUT"/S.Aureus/references/N315.fasta.gz | sed -n '500~500p' | cut -c 1-20 |
      sed 's/$/NGG/' >guides)");
  for (const char* command :
       {"find ref --iupac -v 4 --exact-end 3 -q guides", "mappability ref -k 50 -v 2",
        "pcr ref -v 2 GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT", "find ref --iupac ANNT"}) {
    EXPECT_LE(peak_memory_of(fmt::format("exsa {} -m 32M -o tight", command)), 32 * kMiB);
    output_of(fmt::format("test -s tight; exsa {} -m 1G | cmp - tight", command));
  }
  // The genome has 2,809,422 bases, and one place in 16 has these two.
  EXPECT_THAT(run("exsa find ref --iupac --count ANNT").err,
              HasSubstr("matches nearly everywhere, as may others like it: expect about 175,589"));
  EXPECT_EQ(run("exsa find ref --count -v 1 GAATTC").err, "");
}

}  // namespace
}  // namespace exsa::test
