#include <gmock/gmock.h>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using ::testing::HasSubstr;

/// Two strains of H. pylori, which differ in one base in 20 and by many rearrangements.
class AlignLongCommand : public ::testing::Test, public Shell {
 protected:
  void SetUp() override {
    output_of(R"(zcat "$RAGOUT"/H.Pylori/references/SJM180.fasta.gz >ref.fa
                 zcat "$RAGOUT"/H.Pylori/references/G27.fasta.gz | sed '1s/.*/>g27/' >g27.fa
                 exsa build --quiet -o ref ref.fa)");
  }
};

TEST_F(AlignLongCommand, MatchesWhatMinimap2DoesAndSamtoolsFindsNothingToMend) {
  EXPECT_THAT(run("exsa align ref g27.fa --cs -R one -o out.bam").err, HasSubstr("-x assembly"));
  EXPECT_EQ(output_of(R"sh(
      exsa align --quiet ref g27.fa --cs -R one | grep -v '^@' >out.sam
      samtools view out.bam | cmp - out.sam
      samtools calmd out.bam ref.fa 2>&1 | grep -v '^@' | sed 's/\tMD:Z:\S*//' | cmp - out.sam
      samtools fasta out.bam 2>/dev/null | cmp - <(seqkit seq -w 0 g27.fa)
      samtools sort out.bam -o sorted.bam && samtools index sorted.bam
      matching() { awk '/tp:A:[PI]/ { bases += $10 } END { print bases }'; }
      ours=$(exsa align --quiet ref g27.fa --format paf | matching)
      echo $((100 * ours >= 99 * $(minimap2 -cx asm20 ref.fa g27.fa 2>/dev/null | matching))))sh"),
            "1\n");
}

TEST_F(AlignLongCommand, KeepsALongCigarInItsTagAndStaysWithinTheLeastBudget) {
  output_of(R"sh(
      cat <(zcat "$RAGOUT"/E.Coli/references/MG1655-K12.fasta.gz) >coli.fa
      exsa build --quiet -o large ref.fa coli.fa "$RAGOUT"/S.Aureus/references/*
      sed '2,$s/^\(.\{30\}\)./\1/' coli.fa | cat - g27.fa >queries.fa
      exsa align --quiet -m 1G -t 1 large queries.fa --secondary 3 | grep -v '^@' >ample.sam)sh");
  const std::uint64_t peak =
      peak_memory_of("exsa align --quiet -m 32M -t 4 large queries.fa --secondary 3 -o 32.bam");
#ifndef __SANITIZE_ADDRESS__
  EXPECT_LE(peak, 32 * kMiB);
#endif
  EXPECT_EQ(output_of(R"(samtools view 32.bam | cmp - ample.sam
                         zcat 32.bam | grep -ac CGBI)"),
            "1\n");
}

TEST_F(AlignLongCommand, CarriesQualitiesAndModifiedBasesThroughClipsAndTurns) {
  // A chimera whose second part is reversed. Its first and its last C are methylated.
  EXPECT_EQ(output_of(R"sh(
      piece() { samtools faidx ref.fa "$(head -n 1 ref.fa | cut -d ' ' -f 1 | cut -c 2-):$1" $2 | grep -v '>' | tr -d '\n'; }
      bases=$(piece 100001-140000)$(piece 500001-502000 -i)
      qualities=$(tr ACGT 5678 <<<"$bases")
      skipped=$(($(tr -cd C <<<"$bases" | wc -c) - 2))
      printf 'r\t4\t*\t0\t0\t*\t*\t0\t0\t%s\t%s\tMM:Z:C+m,0,%s;\tML:B:C,11,22\n' "$bases" "$qualities" $skipped >in.sam
      exsa align --quiet ref <(samtools view -b in.sam) -o out.bam
      samtools view out.bam | grep -o 'ML:\S*\|SA:Z:'
      samtools view -f 0x810 out.bam | awk '{ print $10; print $11 }' >turned
      cmp <(head -n 1 turned | tr TGCA 5678) <(tail -n 1 turned)
      samtools fastq in.sam 2>/dev/null | exsa align --quiet ref - -5 70 -3 30 -Y | samtools fastq 2>/dev/null |
        sed -n '2p;4p' | cmp - <(printf '%s\n' "${bases:70:-30}" "${qualities:70:-30}"))sh"),
            "SA:Z:\nML:B:C,11,22\nSA:Z:\nML:B:C,22\n");
}

TEST_F(AlignLongCommand, DrawsAWellFormedDotPlotWhateverTheNames) {
  EXPECT_EQ(output_of(R"sh(
      sed '1s/.*/><b>\&/' g27.fa | exsa align --quiet ref - --dot-plot plot.svg -o out.paf.gz
      python3 -c 'import xml.dom.minidom as dom; dom.parse("plot.svg")'
      grep -c '&#60;b&#62;&#38;' plot.svg
      cmp <(grep -o 'M[0-9. ]*L' plot.svg | wc -l) <(zcat out.paf.gz | wc -l))sh"),
            "1\n");
}

}  // namespace
}  // namespace exsa::test
