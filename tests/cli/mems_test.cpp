#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa {
namespace {

using testing::HasSubstr;

class MemsCommand : public testing::Test, protected test::Shell {
 protected:
  /// Writes the start of a real genome's sequence, without a header.
  void write_bases(std::string_view genome, std::size_t lines, std::string_view name) const {
    output_of(fmt::format(R"(zcat "$RAGOUT"/S.Aureus/references/{}.fasta.gz | sed -n '2,{}p' > {})",
                          genome, lines + 1, name));
  }

  /// Sorts mummer's matches within each block, where their order is no part of the format.
  std::string sorted_blocks(std::string_view command) const {
    return output_of(
        fmt::format("{} | awk '/^>/ {{ block = $0 }} {{ print block, $0 }}' | sort", command));
  }
};

TEST_F(MemsCommand, TextbookMatchingStatistics) {
  write("reference.fa", ">r\nmistype\n");
  write("query.fa", ">q\nmississippi\n");
  output_of("exsa build --alphabet text -o index reference.fa");
  EXPECT_EQ(output_of("exsa matstat index query.fa | cut -f 3 | paste -s -d ' '"),
            "3 2 1 1 2 1 1 1 1 1 1\n");
  EXPECT_EQ(output_of("exsa matstat index query.fa | sed -n 2p"), "q\t1\t2\n");
}

TEST_F(MemsCommand, MumsJudgeEachStrandApart) {
  write("reference.fa", ">r\nGATTACAGGCNGATTACAGGCNGCCTGTAATC\n");
  write("reads.fq", "@empty\n\n+\n\n@q\nTGATTACAGGC\n+\nIIIIIIIIIII\n");
  output_of("exsa build --both-strands -o index reference.fa");
  const std::string reverse = "q\t11\t1\t11\t-\tr\t32\t22\t32\t10\t10\t255\n";
  EXPECT_EQ(output_of("exsa mems index reads.fq -l 10"),
            "q\t11\t1\t11\t+\tr\t32\t0\t10\t10\t10\t255\n"
            "q\t11\t1\t11\t+\tr\t32\t11\t21\t10\t10\t255\n" +
                reverse);
  EXPECT_EQ(output_of("exsa mems index reads.fq -l 10 --kind mum"), reverse);
  EXPECT_EQ(output_of("exsa mems index - -l 10 --kind mum --format mummer < reads.fq"),
            "> empty\n> empty Reverse\n> q\n> q Reverse\n      23         1        10\n");
  EXPECT_EQ(output_of("exsa mems index reads.fq -l 10 --kind mum --forward --format mummer"),
            "> empty\n> q\n");
  EXPECT_EQ(output_of("exsa mems index reads.fq -l 18446744073709551615"), "");
}

TEST_F(MemsCommand, AgreesWithMummer) {
  write_bases("COL", 3000, "first");
  write_bases("N315", 3000, "second");
  output_of(R"(
    sed -e '1i >one' -e '1200i >number_two' -e '700,702s/./N/g' first > reference.fa
    { sed -e '1i >a' -e '500s/A/N/g' -e '2000i >b' second; echo '>c'
      sed -n 100,900p second | tac | rev | tr ACGT TGCA; } > query.fa
    exsa build -o forward reference.fa
    exsa build -o both --both-strands reference.fa)");
  for (const auto& [kind, flag] : {std::pair{"mem", "-maxmatch"}, std::pair{"mum", "-mum"},
                                   std::pair{"mumreference", "-mumreference"}}) {
    const std::string expected =
        sorted_blocks(fmt::format("mummer {} -n -b -l 15 reference.fa query.fa", flag));
    EXPECT_GT(std::ranges::count(expected, '\n'), 1000);
    for (const char* index : {"forward", "both"}) {
      EXPECT_TRUE(sorted_blocks(fmt::format("exsa mems {} query.fa -l 15 --kind {} --format mummer",
                                            index, kind)) == expected)
          << kind << " on " << index;
    }
  }
}

TEST_F(MemsCommand, AgreesWithBwaFastmap) {
  write_bases("COL", 3000, "first");
  write_bases("N315", 3000, "second");
  const std::string expected = output_of(R"(
    sed '1i >r' first > reference.fa
    { cat second; tac second | rev | tr ACGT TGCA; } | paste -d '' - - |
      awk 'NR % 7 == 0 { sub(/GA/, "N") } { print ">q" NR; print }' > reads.fa
    exsa build -o index reference.fa
    bwa index reference.fa
    bwa fastmap -l 17 -w 1000 reference.fa reads.fa |
      awk '$1 == "SQ" { name = $2 } $1 == "EM" { for (i = 5; i <= NF; i++) print name, $2, $3, $i }' |
      sort)");
  EXPECT_GT(std::ranges::count(expected, '\n'), 2000);
  EXPECT_TRUE(output_of(R"(exsa mems index reads.fa -l 17 --kind smem |
                           awk '{ print $1, $3, $4, $6 ":" $5 $8 + 1 }' | sort)") == expected);
}

TEST_F(MemsCommand, AnIndexLargerThanTheBudgetGivesTheSameOutput) {
  write_bases("N315", 5000, "query");
  // Its decoder takes a large part of the budget.
  output_of("xz query; mv query.xz query");
  output_of(R"(exsa build -o index --both-strands "$RAGOUT"/S.Aureus/references/COL.fasta.gz)");
  for (const char* command : {"mems", "mems --kind mum", "mems --kind smem", "matstat"}) {
    EXPECT_LE(peak_memory_of(fmt::format("exsa {} index query -m 32M -t 4 -o small", command)),
              32 * kMiB);
    const test::ShellResult result =
        run(fmt::format("test -s small; exsa {} index query -m 1G -t 1 | cmp - small", command));
    EXPECT_EQ(result.status, 0) << command;
  }
}

TEST_F(MemsCommand, BadQueriesAreExplainedAndLeaveNoOutput) {
  write("reference.fa", ">r\nACGTACGTAC\n");
  write("short.fq", "@good\nACGT\n+\nIIII\n@bad\nACGT\n+\nII\n");
  write("protein.fa", ">p\nMEEPQ\n");
  output_of("exsa build -o index reference.fa; gzip -c reference.fa | head -c 25 > cut.gz");
  for (const char* command : {"mems", "matstat"}) {
    for (const auto& [file, cause] :
         {std::pair{"short.fq", "'bad'"}, std::pair{"cut.gz", "truncated"},
          std::pair{"protein.fa", "--alphabet protein"}}) {
      const test::ShellResult result = run(fmt::format("exsa {} index {} -o out", command, file));
      EXPECT_EQ(result.status, 1);
      EXPECT_THAT(result.err, testing::AllOf(HasSubstr(file), HasSubstr(cause)));
      EXPECT_FALSE(std::filesystem::exists(path() / "out"));
    }
  }
  EXPECT_EQ(run("exsa mems index reference.fa -l 0").status, 2);
  EXPECT_EQ(run("exsa mems index reference.fa --kind mam").status, 2);
}

}  // namespace
}  // namespace exsa
