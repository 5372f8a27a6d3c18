#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "exsa/align.h"
#include "exsa/build.h"
#include "exsa/error.h"
#include "support/shell.h"
#include "util/letter_codes.h"

namespace exsa::test {
namespace {

using testing::ElementsAre;

class ReadsInMemory : public testing::Test {
 protected:
  static std::string random_text() {
    std::mt19937 random(5);
    std::string bases(5000, ' ');
    for (char& base : bases) base = "ACGT"[random() % 4];
    return bases;
  }
  Index build() const {
    build_index({.genomes = {{.path = directory.write("g.fa", ">g\n" + text + '\n')}},
                 .index = directory.path() / "g"},
                resources);
    return Index(directory.path() / "g");
  }

  TemporaryDirectory directory;
  Resources resources{.memory = 32 << 20, .threads = 2};
  std::string text = random_text();
  Index index = build();
  std::vector<std::string> lines;
  AlignmentVisitor note = [this](const ReadAlignment& found) {
    lines.push_back(fmt::format("{} {}/{} kind {} {}-{} at {}-{}{} {} NM {}", found.read,
                                found.name, found.mate, static_cast<int>(found.kind),
                                found.read_start, found.read_end, found.start, found.end,
                                found.reverse ? '-' : '+', found.cigar, found.edit_distance));
  };
};

TEST_F(ReadsInMemory, AlignGivesEachPartOfEachReadInOrder) {
  const std::vector<SequencedRead> reads{
      {.bases = text.substr(100, 80)},
      {.name = "lost", .bases = std::string(50, 'N')},
      {.name = "split",
       .bases = text.substr(200, 90) + "NNNN" + reverse_complement(text.substr(3000, 60))},
      {.name = "pair",
       .bases = text.substr(1000, 70),
       .mate_bases = reverse_complement(text.substr(1200, 70))}};
  const AlignSummary summary = visit_alignments(index, {.reads_in_memory = reads}, note, resources);
  EXPECT_THAT(lines, ElementsAre("0 0/0 kind 0 0-80 at 100-180+ 80M NM 0",
                                 "1 lost/0 kind 3 0-0 at 0-0+  NM 0",
                                 "2 split/0 kind 0 0-90 at 200-290+ 90M NM 0",
                                 "2 split/0 kind 1 94-154 at 3000-3060- 60M NM 0",
                                 "3 pair/1 kind 0 0-70 at 1000-1070+ 70M NM 0",
                                 "3 pair/2 kind 0 0-70 at 1200-1270- 70M NM 0"));
  EXPECT_EQ(summary.proper_pairs, 1);
}

TEST_F(ReadsInMemory, MatchNumbersThemAcrossBatches) {
  std::vector<SequencedRead> reads(10'000);
  for (std::size_t at = 0; at < reads.size(); ++at) reads[at].bases = text.substr(at % 4000, 40);
  reads.back().bases[7] = 'N';
  visit_matches(index, {.mismatches = 1, .trim5 = 2, .reads_in_memory = reads}, note, resources);
  ASSERT_EQ(lines.size(), reads.size());
  EXPECT_EQ(lines.back(), "9999 9999/0 kind 0 0-38 at 2001-2039+ 38M NM 1");
}

TEST_F(ReadsInMemory, AreRefusedBesideFiles) {
  const AlignOptions options{.lanes = {{.reads = directory.path() / "g.fa"}},
                             .reads_in_memory = std::span<const SequencedRead>()};
  EXPECT_THROW(visit_alignments(index, options, note, resources), UsageError);
}

}  // namespace
}  // namespace exsa::test
