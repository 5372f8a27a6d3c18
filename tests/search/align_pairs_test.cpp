#include <cmath>

#include "exsa/error.h"
#include "search/align_fixture.h"

namespace exsa::test {
namespace {

using testing::IsSupersetOf;

Sequences joined(const std::vector<Sequences>& parts) {
  Sequences all;
  for (const Sequences& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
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

TEST_F(AlignTest, AChanceMatchThatBothMatesShareIsNoPair) {
  const std::string genome = bases(20'000);
  index({genome});
  Sequences reads = library(genome, 50, 130, 170);
  for (std::size_t shared = 18; shared < 25; ++shared) {
    const std::string fragment = bases(60) + genome.substr(100 * shared, shared) + bases(60);
    add_pair(fragment, MateOrientation::fr, reads);
  }
  align(reads);
  EXPECT_EQ(summary_.aligned, 100);
  EXPECT_EQ(summary_.proper_pairs, 50);
}

TEST_F(AlignTest, ADifferenceThatBothMatesShowCountsOnce) {
  const std::string copy = bases(300);
  std::string paralog = copy;
  paralog[150] = complement(paralog[150]);
  index({copy, paralog});
  options_.insert_size = {.mean = 150, .deviation = 100};
  Sequences reads;
  add_pair(copy.substr(100, 100), MateOrientation::fr, reads);
  add_pair(copy.substr(100, 200), MateOrientation::fr, reads);
  const auto lines = align(reads);
  EXPECT_GT(lines[0].quality, 20);
  EXPECT_NEAR(lines[0].quality, lines[2].quality, 2);
}

TEST_F(AlignTest, TheModelFollowsALibraryThatChanges) {
  const std::string genome = bases(60'000);
  index({genome});
  const auto amplicon = [&](std::size_t size, std::size_t copies) {
    Sequences reads;
    while (reads.size() < 2 * copies)
      add_pair(genome.substr(7 * size, size), MateOrientation::fr, reads);
    return reads;
  };
  const Sequences foreign = library(bases(5000), 600);
  for (const Sequences& reads :
       {joined({amplicon(200, 400), library(genome, 700, 300, 420)}),
        joined({library(genome, 1100), amplicon(900, 30), amplicon(150, 30), amplicon(2000, 30)}),
        joined({foreign, library(genome, 300, 2800, 3200, MateOrientation::rf)}),
        joined({library(genome, 600), library(genome, 300, 700, 900, MateOrientation::ff)})}) {
    align(reads);
    EXPECT_EQ(summary_.proper_pairs, summary_.aligned / 2);
    EXPECT_GE(summary_.proper_pairs, 300);
  }
}

TEST_F(AlignTest, BlocksThatAreSweptAgainForLackOfDiskAreSampledOnce) {
  const std::string genome = bases(60'000);
  index({genome});
  const Sequences reads = joined({library(genome, 1500), library(genome, 1500, 700, 900)});
  const std::string expected = align_to_text(reads);
  EXPECT_TRUE(
      align_to_text(reads, {.threads = 2, .buffer_bytes = 4 * kKiB, .max_disk = 9 * kMiB}) ==
      expected);
}

TEST_F(AlignTest, EachLaneHasALibraryOfItsOwn) {
  const std::string genome = bases(60'000);
  index({genome});
  const Sequences wide = library(genome, 100, 1900, 2100);
  Sequences narrow = library(genome, 100);
  add_pair(genome.substr(0, 2000), MateOrientation::fr, narrow);
  const Sequences few = library(genome, 2, 1900, 2100);
  align_lanes({wide, narrow, wide, few});
  std::vector<std::string> found;
  for (const auto& [lane, pairs, sizes] : summary_.libraries) {
    found.push_back(fmt::format("{}: {} of {}", lane, pairs, std::lround(sizes.mean / 200) * 200));
  }
  EXPECT_THAT(found, testing::ElementsAre("0: 100 of 2000", "1: 100 of 400", "2: 100 of 2000",
                                          "3: 2 of 2000"));
}

TEST_F(AlignTest, EachOrientationHasItsOwnSizesAndADeletionHasNone) {
  const std::string genome = bases(60'000);
  index({genome});
  Sequences reads;
  for (int round = 0; round < 30; ++round) {
    reads =
        joined({reads, library(genome, 8), library(genome, 12, 3600, 4400, MateOrientation::rf)});
    add_pair(genome.substr(5000 + round, 3000), MateOrientation::fr, reads);
    add_pair(genome.substr(9000 + round, 10'000), MateOrientation::rf, reads);
  }
  align(reads);
  ASSERT_EQ(summary_.libraries.size(), 2);
  EXPECT_EQ(summary_.libraries[0].proper_pairs, 240);
  EXPECT_NEAR(summary_.libraries[0].sizes.mean, 400, 5);
  EXPECT_EQ(summary_.libraries[1].proper_pairs, 360);
  EXPECT_NEAR(summary_.libraries[1].sizes.mean, 3800, 50);
  EXPECT_EQ(summary_.insert_sizes.value_or(InsertSizes{}).orientation, MateOrientation::rf);
}

TEST_F(AlignTest, SizesWithoutAPeakMakeNoModel) {
  const std::string genome = bases(200'000);
  index({genome, genome.substr(1300, 100)});
  for (const unsigned orientations : {1U, 3U}) {
    Sequences reads;
    while (reads.size() < 2000) {
      const auto size =
          static_cast<std::size_t>(300 * std::exp2(static_cast<double>(random_() % 900) / 100));
      reads = joined({reads, library(genome, 1, size, size,
                                     static_cast<MateOrientation>(random_() % orientations))});
    }
    add_pair(genome.substr(1000, 400), MateOrientation::fr, reads);
    EXPECT_EQ(align(reads).back().quality, 0);
    EXPECT_EQ(summary_.proper_pairs, 0);
    EXPECT_FALSE(summary_.insert_sizes);
  }
}

TEST_F(AlignTest, AGivenLibraryReplacesTheEstimate) {
  const std::string genome = bases(20'000);
  index({genome});
  const Sequences reads = joined({library(genome, 40), library(genome, 3, 2900, 3100),
                                  library(genome, 20, 2900, 3100, MateOrientation::rf)});
  const auto proper_pairs = [&] {
    align(reads);
    return summary_.proper_pairs;
  };
  EXPECT_EQ(proper_pairs(), 60);
  options_.orientation = MateOrientation::rf;
  EXPECT_EQ(proper_pairs(), 20);
  options_.insert_size = {.mean = 1000, .deviation = 50};
  EXPECT_EQ(proper_pairs(), 0);
  options_.insert_size = {.mean = 3000, .deviation = 100};
  options_.orientation.reset();
  EXPECT_EQ(proper_pairs(), 43);
  options_.insert_size = {.mean = 0};
  EXPECT_THROW(align(reads), UsageError);
}

TEST_F(AlignTest, TheUnpairedPenaltyWeighsAMateAgainstABetterPlace) {
  const std::string genome = bases(5000);
  const std::string mate = with_substitutions(genome.substr(1300, 100), 50);
  index({genome, mate});
  options_.insert_size = {.mean = 400, .deviation = 20};
  options_.interleaved = true;
  const Sequences reads{genome.substr(1000, 100), reverse_complement(mate)};
  EXPECT_EQ(align(reads)[1].place(), "r0:1300 100M");
  options_.scores.unpaired = 9;
  EXPECT_EQ(align(reads)[1].place(), "r1:0 100M");
}

TEST_F(AlignTest, HiCPlacesMatesApartAndLeadsWithTheFivePrimePart) {
  const std::string genome = bases(5000);
  const std::string near_junction = bases(40);
  const std::string beyond_junction = bases(60);
  index({genome, near_junction, beyond_junction});
  Sequences reads = library(genome, 30);
  const std::string junction = near_junction + beyond_junction;
  reads.insert(reads.begin(), {junction, reverse_complement(junction)});
  options_.hi_c = true;
  const auto lines = align(reads);
  EXPECT_EQ(summary_.proper_pairs, 0);
  EXPECT_EQ(lines[0].place(), "r1:0 40M60S");
  EXPECT_EQ(lines[1].place(), "r2:0 40H60M");
  EXPECT_EQ(lines[1].flags & kSamSupplementary, kSamSupplementary);
  EXPECT_EQ(lines[2].place(), "r2:0 40S60M");
  options_.orientation = MateOrientation::fr;
  EXPECT_THROW(align(reads), UsageError);
}

}  // namespace
}  // namespace exsa::test
