// Whenever a command asks for more memory, the limit that it names must work.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "support/shell.h"

namespace exsa::test {
namespace {

class MemoryAdvice : public ::testing::Test, public Shell {
 protected:
  MemoryAdvice() {
    output_of(R"(
      printf '>a\nCCGTGCCAGCAGCCGCGGTAATTTTCCCCAATTAGATACCCTGGTAGTCCAA\n' >a.fa
      sed s/a$/b/ a.fa >b.fa
      exsa build --quiet -o g a.fa b.fa)");
  }

  /// The command must be refused under `limit`, and then succeed under the limit that it names.
  void expect_advice_works(const std::string& command, std::string_view limit = "32M") const {
    const ShellResult refused = run(fmt::format("exsa {} --quiet -m {} >out", command, limit));
    const std::size_t advice = refused.err.find("use --memory ");
    ASSERT_NE(advice, std::string::npos) << command << ": " << refused.err;
    std::string advised;
    std::istringstream(refused.err.substr(advice + 13)) >> advised;
    if (advised.ends_with(',')) advised.pop_back();
    const ShellResult result = run(fmt::format("exsa {} --quiet -m {} >out", command, advised));
    EXPECT_EQ(result.status, 0) << command << " in " << advised << ": " << result.err;
  }
};

TEST_F(MemoryAdvice, EveryCommandNamesTheLeastLimitAndTakesOneOnDisk) {
  std::set<std::string> tried;
  for (const std::string command :
       {"build -o new a.fa",  "info g",         "verify g --full",
        "extract g a",        "find g CCG",     "pcr g GTGCCAGC GGACTACC",
        "match g a.fa",       "align g a.fa",   "align g a.fa -x ont --bam",
        "mems g a.fa",        "matstat g a.fa", "common g",
        "distances g",        "repeats g",      "kmers g -k 3",
        "mappability g -k 9", "substrings g",   "tree g",
        "report g",           "dump g sa",      "lce g a:0 b:0",
        "period g",           "rotate g"}) {
    expect_advice_works(command + " --max-disk 1G", "1M");
    tried.insert(command.substr(0, command.find(' ')));
  }
  EXPECT_EQ(output_of("ls $SOURCE/tools/commands | wc -l"), fmt::format("{}\n", tried.size()));
}

TEST_F(MemoryAdvice, WorksForALargeDictionaryOfEachKindOfInput) {
  output_of(R"(
    echo 'GTGCCAGC GGACTACC' >primers; echo 'a:0 b:0' >places; echo 'a 0 9' >bed; echo a.fa >list
    xz --keep --lzma2=preset=0,dict=48MiB a.fa primers places bed list)");
  for (const char* command : {"build -o new a.fa.xz", "build -o listed --list list.xz",
                              "find g -q a.fa.xz", "pcr g -q primers.xz", "match g a.fa.xz a.fa.xz",
                              "align g a.fa.xz a.fa.xz", "mems g a.fa.xz", "matstat g a.fa.xz",
                              "lce g -q places.xz", "extract g --regions bed.xz"}) {
    expect_advice_works(command);
  }
}

TEST_F(MemoryAdvice, WorksForLongPatterns) {
  write("line", std::string(3'000'000, 'C') + '\n');
  write("shorter", std::string(1'100'000, 'C') + '\n');
  output_of("(echo '>p'; fold line) >long.fa");
  for (const char* file : {"line", "shorter", "long.fa"}) {
    expect_advice_works(fmt::format("find g --count -q {}", file));
  }
}

TEST_F(MemoryAdvice, WorksForTablesOfMillionsOfGenomes) {
  output_of(R"(
    seq 3000000 | sed 's/.*/>&\nAC/' >many.fa
    exsa build --quiet -o many --genome-per-record many.fa)");
  for (const char* command :
       {"common many --min-genomes 2 -l 9", "common many --profile",
        "common many --blocks --unique -l 9", "common many --matrix --genomes 1,2",
        "distances many --genomes 1,2", "kmers many -k 2 --by-genome",
        "kmers many -k 2 --histogram --high 5000000"}) {
    expect_advice_works(command);
  }
}

}  // namespace
}  // namespace exsa::test
