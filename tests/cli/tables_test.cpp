// Tables whose meaning depends on a command: primers that `pcr` pairs by name, BED that exsa reads
// back, and long lists of genomes.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa::test {
namespace {

using ::testing::HasSubstr;

class TableCommands : public ::testing::Test, public Shell {
 protected:
  /// In MT, the primers $F and $R give a product from 2 to 50, and $G and $R one from 4 to 50.
  TableCommands() {
    write("ref.fa",
          ">MT\nCCGTGCCAGCAGCCGCGGTAATTTTCCCCAATTAGATACCCTGGTAGTCCAA\n>#12#chr\nTTGAATTCAA\n");
    output_of("exsa build --quiet -o ref ref.fa");
  }

  /// Runs `pcr` on a table in printf's notation, and keeps the start, the end and the name.
  ShellResult pcr(std::string_view table, std::string_view options = "") const {
    return run(fmt::format(
        "F=GTGCCAGCAGCCGCGGTAA G=GCCAGCAGCCGCGGTAA R=GGACTACCAGGGTATCTAAT X=ACGTACGTACGTAAAA\n"
        "printf \"{}\" >table; exsa pcr ref -q table {} | cut -f 2-4 | tr '\\t' ' '",
        table, options));
  }

  /// Makes `count` small genomes, and a list of their absolute paths.
  void write_long_list(int count) const {
    std::string list;
    for (int number = 0; number < count; ++number) {
      list += write(fmt::format("assemblies/isolate_{:05}.fasta", number),
                    fmt::format(">contig{}\nGATTACAGGCTTAACCGTAGCTAGG\n", number));
      list += '\n';
    }
    write("list", list);
  }
};

TEST_F(TableCommands, PcrPairsPrimersByName) {
  for (const char* table :
       {R"(V4_F\t$F\nV4_R\t$R\n)", R"(V4-rev,$R\nV4-fwd,$F\n)", R"(V4F $F\nV4R $R\n)",
        R"(Name;Sequence\nV4 forward;$F\nV4 reverse;$R\n)", R"(V4_F,/5Phos/$F\nV4_R,[FAM]$R\n)",
        R"(Assay,Direction,Sequence\nV4,F,$F\n,R,$R\n)",
        R"(Plate Name,Well,Sequence Name,Sequence\nP1,A1,V4_F,$F\nP1,A2,V4_R,$R\n)"}) {
    EXPECT_EQ(pcr(table).out, "2 50 V4\n") << table;
  }
  EXPECT_EQ(pcr(R"(a_F,$F\nb_F,$G\nb_R,$R\na_R,$R\n)").out, "2 50 a\n4 50 b\n");
  EXPECT_EQ(pcr(R"(a_F1,$F\na_F2,$G\na_R1,$R\na_R2,$X\n)").out, "2 50 a_1\n");
  EXPECT_EQ(pcr(R"(515F,$F\n806R,$R\n)").out, "2 50 515F/806R\n");
  EXPECT_EQ(pcr(R"(16S_515F,$F\n16S_806R,$R\n)").out, "2 50 16S_515F/16S_806R\n");
  EXPECT_EQ(pcr(R"(1F,$F\n70R,$X\n70F,$G\n1R,$R\n)").out, "2 50 1\n");
}

TEST_F(TableCommands, PcrReadsAPrimerSchemeInBed) {
  const std::string scheme = R"(MT\t2\t21\tamp_1_LEFT_1\t1\t+\t$F\n)"
                             R"(MT\t30\t50\tamp_1_RIGHT_1\t1\t-\t$R\n)";
  EXPECT_EQ(pcr(scheme).out, "2 50 amp_1\n");
  EXPECT_EQ(pcr(scheme + R"(MT\t4\t21\tamp_1_LEFT_2\t1\t+\t$G\n)").out, "2 50 amp_1\n4 50 amp_1\n");
  EXPECT_EQ(output_of("exsa find ref -q table --count"),
            "amp_1_LEFT_1\t1\namp_1_RIGHT_1\t1\namp_1_LEFT_2\t1\n");
}

TEST_F(TableCommands, PcrLosesNoPrimerInSilence) {
  const ShellResult probe = pcr(R"(N1-F,$F\nN1-P,FAM-$G-BHQ1\nN1-R,$R\n)");
  EXPECT_EQ(probe.out, "2 50 N1\n");
  EXPECT_THAT(probe.err, HasSubstr("table:2: skipped 'N1-P"));
  for (const auto& [table, message] :
       {std::pair(R"(a_F,$F\na_R,$R\nb_F,$G\n)", "table:3: the primer 'b_F' has no partner"),
        {R"(a_F,$F\na_R,$R\nother,$G\n)", "table:3: the name 'other' tells no side"},
        {R"(MT\t2\t21\tamp_1_LEFT\t1\t+\n)", "table:1: the primer 'amp_1_LEFT' has no sequence"}}) {
    const ShellResult result = pcr(table);
    EXPECT_EQ(result.status, 1) << table;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_EQ(result.out, "") << table;
  }
}

TEST_F(TableCommands, PcrSaysWhyAPairGaveNoProduct) {
  const std::string summary =
      pcr(R"(long,$F,$R\nshort,$G,$R\nlone,$F,$X\nnone,$X,$X\nsame,$F,$G\n)", "--max-length 46")
          .err;
  for (const char* line :
       {"'long' gave no product: the shortest would have 48 bases; allow it with --max-length 48",
        "'lone' gave no product: the reverse primer 'ACGTACGTACGTAAAA' has no site",
        "'none' gave no product: neither primer has a site",
        "'same' gave no product: both primers have sites, but none that face each other",
        "4 of 5 pairs gave no product"}) {
    EXPECT_THAT(summary, HasSubstr(line));
  }
  EXPECT_EQ(pcr(R"(long,$F,$R\n)", "--max-length 48").err, "");
}

TEST_F(TableCommands, LabelsAreDroppedFromOperandsToo) {
  const ShellResult found =
      run("exsa find ref --count VIC-GTGCCAGCAGCC-MGB 'G*T*GCCAGC' | cut -f 2");
  EXPECT_EQ(found.out, "1\n1\n");
  EXPECT_THAT(found.err, HasSubstr("dropped the labels"));
  EXPECT_EQ(output_of("exsa pcr ref /5Phos/GTGCCAGCAGCC '[FAM]GGACTACCAGGG' | cut -f 2,3"),
            "2\t50\n");
  EXPECT_THAT(run("exsa find ref GTGCCA/ideoxyI/CAGCC").err, HasSubstr("may stand for a base"));
}

TEST_F(TableCommands, ExtractReadsEveryRowOfBed) {
  EXPECT_EQ(output_of("exsa find ref GAATTC | exsa extract ref --regions -"),
            ">#12#chr:3-8\nGAATTC\n");
  write("tab.csv", "chrom,start,end,name\nMT,0,4,\"a\tb\"\nMT,4,6,c\td\n");
  EXPECT_EQ(output_of("exsa extract ref --regions tab.csv"), ">MT:1-4\nCCGT\n>MT:5-6\nGC\n");
  write("tab.csv", "chrom,start,end,name\nMT,0,4,a\tb\nMT,4,6,c\n");
  EXPECT_EQ(output_of("exsa extract ref --regions tab.csv"), ">MT:1-4\nCCGT\n>MT:5-6\nGC\n");
  write("old.bed", "#chrom\tstart\tend\n#MT\t0\t4\nMT\t4\t6\n");
  const ShellResult commented = run("exsa extract ref --regions old.bed");
  EXPECT_EQ(commented.out, ">MT:5-6\nGC\n");
  EXPECT_THAT(commented.err, HasSubstr("old.bed:2: skipped '#MT"));
}

TEST_F(TableCommands, ALongListKeepsTheLimitOrNamesOneThatWorks) {
  write_long_list(14'000);
  EXPECT_LE(peak_memory_of("exsa build --quiet -m 32M -o many --list list"), 32 * kMiB);

  output_of("for copy in $(seq 215); do cat list; done >huge");
  write("refused", "! exsa build -m 32M -o huge.exsa --list huge 2>message");
  EXPECT_LE(peak_memory_of("bash refused"), 32 * kMiB);
  EXPECT_THAT(output_of("cat message"), HasSubstr("huge: the paths and names of 3,010,000 files"));

  // Long names take what more files would.
  output_of(R"(awk '{ printf "n%01000d\t%s\n", NR, $0 }' list >named)");
  const std::string message = run("exsa build -m 32M -o named.exsa --list named").err;
  ASSERT_THAT(message, HasSubstr("--memory "));
  const std::uint64_t advised = std::stoul(message.substr(message.find("--memory ") + 9));
  EXPECT_LE(
      peak_memory_of(fmt::format("exsa build --quiet -m {}M -o named.exsa --list named", advised)),
      advised * kMiB);
}

}  // namespace
}  // namespace exsa::test
