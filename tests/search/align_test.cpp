#include "api/align.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <sstream>

#include "exsa/error.h"
#include "io/sequence/sam_flags.h"
#include "search/brute_hits.h"
#include "support/watched_workspace.h"
#include "util/letter_codes.h"

namespace exsa::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsSupersetOf;

using Sequences = std::vector<std::string>;

struct AlignedLine {
  unsigned flags = 0;
  std::string record;
  std::uint64_t start = 0;  ///< Zero-based.
  int quality = 0;
  std::string cigar;
  std::int64_t template_length = 0;
  std::vector<std::string> tags;

  std::string place() const { return fmt::format("{}:{} {}", record, start, cigar); }
};

std::string with_substitutions(std::string bases, std::size_t spacing) {
  for (std::size_t at = spacing / 2; at < bases.size(); at += spacing) {
    bases[at] = bases[at] == 'A' ? 'C' : 'A';
  }
  return bases;
}

class AlignTest : public testing::Test {
 protected:
  std::string bases(std::size_t length) { return random_sequence(random_, length); }
  void index(const Sequences& records, bool both_strands = false) {
    index_.emplace(build_collection(directory_, {records}, {.both_strands = both_strands}));
  }

  std::string align_to_text(const Sequences& reads, const Access& access = kMapped) {
    std::string fasta;
    for (std::size_t at = 0; at < reads.size(); ++at) {
      fasta += fmt::format(">{}\n{}\n", options_.interleaved ? at / 2 : at, reads[at]);
    }
    options_.lanes = {{.reads = directory_.write("reads.fa", fasta)}};
    options_.output = directory_ / "out.sam";
    WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
    summary_ = align_reads(index_->stored(), options_, *workspace);
    EXPECT_EQ(workspace.has_swept(), access.sweeps());
    const std::string sam = directory_.read("out.sam");
    return sam.substr(sam.find('\n', sam.find("@PG")) + 1);
  }

  std::vector<AlignedLine> align(const Sequences& reads) {
    std::vector<AlignedLine> lines;
    std::istringstream sam(align_to_text(reads));
    for (std::string text, unused; std::getline(sam, text);) {
      std::istringstream fields(text);
      AlignedLine& line = lines.emplace_back();
      fields >> unused >> line.flags >> line.record >> line.start >> line.quality >> line.cigar >>
          unused >> unused >> line.template_length >> unused >> unused;
      --line.start;
      for (std::string tag; fields >> tag;) line.tags.push_back(tag);
    }
    return lines;
  }

  /// Pairs of 100 bases from fragments of 380 to 420, which face each other.
  Sequences library(const std::string& genome, std::size_t pairs) {
    options_.interleaved = true;
    Sequences reads;
    while (reads.size() < 2 * pairs) {
      std::string fragment = genome.substr(random_() % (genome.size() - 420), 380 + random_() % 41);
      if (random_() % 2 == 0) fragment = reverse_complement(fragment);
      reads.push_back(fragment.substr(0, 100));
      reads.push_back(reverse_complement(fragment).substr(0, 100));
    }
    return reads;
  }

  std::mt19937_64 random_{13};
  TemporaryDirectory directory_;
  std::optional<Index> index_;
  AlignOptions options_;
  AlignSummary summary_;
};

TEST_F(AlignTest, GapsMoveLeftOnBothStrandsAndAdaptersAreClipped) {
  const std::string left = bases(59) + "G";
  const std::string right = "G" + bases(59);
  const std::string tail = bases(1000);
  index({left + "CACACACA" + right + tail});
  const std::string shorter = left + "CACACA" + right;
  const auto lines = align({shorter, reverse_complement(shorter), left + "CACACACACA" + right,
                            left + "CACACACA" + std::string(30, 'T'), tail.substr(0, 30),
                            tail.substr(0, 29), with_substitutions(tail, 50)});
  EXPECT_EQ(lines[0].place(), "r0:0 60M2D66M");
  EXPECT_THAT(lines[0].tags, ElementsAre("NM:i:2", "MD:Z:60^CA66", "AS:i:118", "XS:i:0"));
  EXPECT_EQ(lines[0].quality, 60);
  EXPECT_EQ(lines[1].place(), lines[0].place());
  EXPECT_EQ(lines[1].flags, kSamReverse);
  EXPECT_EQ(lines[2].place(), "r0:0 60M2I68M");
  EXPECT_EQ(lines[3].place(), "r0:0 68M30S");
  EXPECT_EQ(lines[4].place(), "r0:128 30M");
  EXPECT_EQ(lines[5].flags, kSamUnmapped);
  EXPECT_EQ(lines[6].place(), "r0:128 1000M");

  options_.scores = {.match = 2, .gap_open = 10, .least = 58};
  EXPECT_THAT(align({shorter})[0].tags, Contains("AS:i:240"));
  EXPECT_EQ(align({tail.substr(0, 29)})[0].cigar, "29M");
  options_.scores.gap_extend = 0;
  EXPECT_THROW(align({shorter}), UsageError);
}

TEST_F(AlignTest, LongGapsAreBridged) {
  const std::string left = bases(149) + "A";
  const std::string right = bases(150);
  const std::string between = bases(89) + "C";
  index({left + between + right, "T" + bases(300)});
  EXPECT_EQ(align({left + right})[0].place(), "r0:0 150M90D150M");
  options_.scores.clip = AlignScores::kMostPenalty;
  EXPECT_EQ(align({left + right})[0].place(), "r0:0 150M90D150M");
}

TEST_F(AlignTest, NoAlignmentLeavesItsRecordOrMatchesAnN) {
  const std::string first = bases(200);
  const std::string second = bases(200);
  const std::string flank = bases(50);
  index({first, second, flank + "NN" + bases(20) + std::string(100, 'N')});
  // Separators and N are stored as A.
  const auto lines =
      align({first.substr(130) + "A" + second.substr(0, 40), "A" + first.substr(0, 50),
             flank + "AA", flank + "NN", std::string(60, 'A'), std::string(60, 'N'), ""});
  EXPECT_EQ(lines[0].place(), "r0:130 70M41S");
  EXPECT_EQ(lines[1].place(), "r1:0 71H40M");
  EXPECT_EQ(lines[2].place(), "r0:0 1S50M");
  for (const std::size_t at : {3, 4}) {
    EXPECT_THAT(lines[at].tags, IsSupersetOf({"NM:i:2", "MD:Z:50N0N0", "AS:i:48"}));
  }
  for (const std::size_t at : {5, 6, 7}) EXPECT_EQ(lines.at(at).flags, kSamUnmapped);
}

TEST_F(AlignTest, ThePartsOfASplitReadNameEachOther) {
  const std::string first = bases(90);
  const std::string second = bases(60);
  index({first, second}, true);
  const auto lines = align({first + reverse_complement(second)});
  ASSERT_EQ(lines.size(), 2);
  EXPECT_THAT(lines[0].tags, Contains("SA:Z:r1,1,-,60M90S,60,0;"));
  EXPECT_EQ(lines[1].flags, kSamSupplementary | kSamReverse);
  EXPECT_EQ(lines[1].place(), "r1:0 60M90H");
  EXPECT_THAT(lines[1].tags, Contains("SA:Z:r0,1,+,90M60S,60,0;"));
  EXPECT_EQ(summary_.split, 1);
}

TEST_F(AlignTest, TiesAreSpreadAndRivalsLowerTheQuality) {
  const std::string repeat = bases(100);
  const std::string pair = bases(100);
  index({repeat, repeat, reverse_complement(repeat), pair, with_substitutions(pair, 100)});
  std::map<std::string, int> chosen;
  for (const AlignedLine& line : align(Sequences(300, repeat))) {
    ++chosen[line.record];
    EXPECT_EQ(line.quality, 0);
  }
  for (const char* record : {"r0", "r1", "r2"}) EXPECT_NEAR(chosen[record], 100, 30);

  options_.secondary = 1;
  const auto lines = align({pair, repeat});
  ASSERT_EQ(lines.size(), 4);
  EXPECT_EQ(lines[0].record, "r3");
  EXPECT_NEAR(lines[0].quality, 27, 5);
  EXPECT_THAT(lines[0].tags, Contains("XS:i:95"));
  EXPECT_EQ(lines[1].record, "r4");
  EXPECT_EQ(lines[1].flags, kSamSecondary);
}

TEST_F(AlignTest, PairsAreRescuedAndMayOverlap) {
  const std::string genome = bases(5000);
  index({genome, genome.substr(3300, 100)});
  Sequences reads = library(genome, 100);
  const auto add = [&](std::string first, const std::string& second) {
    reads.push_back(std::move(first));
    reads.push_back(reverse_complement(second));
  };
  // A mate without a seed, one in a repeat, one within its partner, and one too far away.
  add(genome.substr(1000, 100), with_substitutions(genome.substr(1300, 100), 12));
  add(genome.substr(3000, 100), genome.substr(3300, 100));
  add(genome.substr(2000, 100), genome.substr(2020, 50));
  add(genome.substr(100, 100), genome.substr(4000, 100));
  add(genome.substr(100, 100), bases(100));
  const auto lines = align(reads);

  ASSERT_TRUE(summary_.insert_sizes);
  EXPECT_NEAR(summary_.insert_sizes.value_or(InsertSizes{}).mean, 400, 4);
  EXPECT_NEAR(summary_.insert_sizes.value_or(InsertSizes{}).deviation, 12, 2);
  EXPECT_EQ(summary_.proper_pairs, 103);
  EXPECT_EQ(lines[201].place(), "r0:1300 100M");
  EXPECT_THAT(lines[201].tags, IsSupersetOf({"MC:Z:100M", "MQ:i:60"}));
  EXPECT_EQ(lines[203].place(), "r0:3300 100M");
  EXPECT_EQ(lines[203].quality, 60);
  EXPECT_EQ(lines[204].flags, 99);
  EXPECT_EQ(lines[205].template_length, -70);
  EXPECT_EQ(lines[206].flags, 97);
  EXPECT_EQ(lines[208].flags, 73);
  EXPECT_EQ(lines[209].place(), "r0:100 *");
}

TEST_F(AlignTest, TheOrientationIsLearnedEvenIfEveryReadTies) {
  const std::string genome = bases(3000);
  for (const MateOrientation orientation : {MateOrientation::rf, MateOrientation::ff}) {
    index(Sequences(orientation == MateOrientation::rf ? 20 : 1, genome));
    Sequences reads = library(genome, 50);
    for (std::size_t at = 0; at < reads.size(); ++at) {
      if (at % 2 == 1 || orientation == MateOrientation::rf)
        reads[at] = reverse_complement(reads[at]);
    }
    for (const std::size_t at : {0, 3, 4, 7}) reads[at] = with_substitutions(reads[at], 12);
    align(reads);
    EXPECT_EQ(summary_.insert_sizes.value_or(InsertSizes{}).orientation, orientation);
    EXPECT_EQ(summary_.proper_pairs, 50);
  }
}

TEST_F(AlignTest, EveryRouteWritesTheSame) {
  for (const bool both_strands : {false, true}) {
    Sequences records = records_of(random_collection(random_, 3, 12'000));
    std::string& satellite = records.emplace_back();
    for (const std::string unit = bases(37); satellite.size() < 20'000;) {
      satellite += random_() % 3 == 0 ? with_substitutions(unit, 20 + random_() % 50) : unit;
    }
    index(records, both_strands);
    std::string text = text_of({records});
    std::ranges::replace(text, '\n', 'A');
    Sequences reads = library(text, 400);
    for (std::string& read : reads) {
      if (random_() % 8 == 0) read = sample_query(random_, text, 30 + random_() % 300, 12);
      if (random_() % 3 == 0) read.erase(random_() % read.size(), random_() % 9);
      if (random_() % 9 == 0) read = with_substitutions(read, 14);
    }
    options_.secondary = 2;
    const std::string mapped = align_to_text(reads);
    EXPECT_GT(summary_.proper_pairs, 200);
    EXPECT_TRUE(align_to_text(reads, kSwept) == mapped);
    EXPECT_TRUE(align_to_text(reads, {.threads = 4, .buffer_bytes = kAllOnes}) == mapped);
  }
}

}  // namespace
}  // namespace exsa::test
