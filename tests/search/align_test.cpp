#include <map>

#include "exsa/error.h"
#include "search/align_fixture.h"

namespace exsa::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsSupersetOf;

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

TEST_F(AlignTest, SeveralLongDeletionsMakeOneAlignment) {
  // Each piece ends in A and each deleted one in C, so that no gap can move left.
  std::string genome;
  std::string read;
  for (const std::size_t deleted : {60, 55, 58, 60}) {
    const std::string piece = bases(199) + "A";
    read += piece;
    genome += piece + bases(deleted - 1) + "C";
  }
  const std::string last = bases(200);
  index({genome + last});
  const auto lines = align({read + last, reverse_complement(read + last)});
  ASSERT_EQ(lines.size(), 2);
  for (const AlignedLine& line : lines) {
    EXPECT_EQ(line.place(), "r0:0 200M60D200M55D200M58D200M60D200M");
  }
}

TEST_F(AlignTest, ALostUnitOfATandemRepeatIsAGapThoughNoSeedShowsIt) {
  const std::string left = bases(199) + "G";
  const std::string unit = bases(14) + "T";
  std::string array;
  // Its copies differ in a base each, so that the wrong diagonal covers the read with mismatches.
  for (std::size_t copy = 0; copy < 12; ++copy) {
    array += unit;
    char& varied = array[15 * copy + copy];
    varied = complement(varied);
  }
  index({left + array + bases(100)});
  for (const std::size_t after : {40, 90}) {
    const std::string read = left + array.substr(0, 15) + array.substr(30, after);
    const auto lines = align({read});
    EXPECT_THAT(lines[0].cigar, testing::MatchesRegex("[0-9]+M15D[0-9]+M")) << after;
    EXPECT_THAT(lines[0].tags, Contains("NM:i:15"));
  }
}

TEST_F(AlignTest, AGapThatOpensForFreeStaysInOnePiece) {
  const std::string left = bases(68) + "G";
  const std::string right = "G" + bases(60);
  index({left + right});
  options_.scores.gap_open = 0;
  EXPECT_EQ(align({left + "AACCA" + right.substr(0, 11)})[0].place(), "r0:0 69M5I11M");
}

TEST_F(AlignTest, NoScoresPutAGapAtAnEnd) {
  const std::string genome = bases(600);
  index({bases(300), genome, bases(300)});
  Sequences reads;
  for (std::size_t hanging = 1; hanging <= 12; ++hanging) {
    reads.push_back(bases(hanging) + genome.substr(0, 140));
    reads.push_back(genome.substr(460) + bases(hanging));
    reads.push_back(bases(hanging) + genome.substr(200, 140) + bases(hanging));
  }
  for (const int clip : {0, 5, 20, AlignScores::kMostPenalty}) {
    for (const int gap_open : {0, 6}) {
      options_.scores = {.gap_open = gap_open, .clip = clip};
      const auto lines = align(reads);
      ASSERT_EQ(lines.size(), reads.size());
      for (std::size_t at = 0; at < lines.size(); at += 3) {
        EXPECT_EQ(lines[at].place(), fmt::format("r1:0 {}S140M", at / 3 + 1));
        EXPECT_EQ(lines[at + 1].place(), fmt::format("r1:460 140M{}S", at / 3 + 1));
        EXPECT_THAT(lines[at + 2].cigar,
                    testing::MatchesRegex("([0-9]+S)?[0-9]+M(.*M)?([0-9]+S)?"));
      }
    }
  }
}

TEST_F(AlignTest, EachScoreChangesWhatItShould) {
  const std::string left = bases(52) + "CTAGTCGA";
  const std::string right = bases(60);
  index({left + "CGT" + right});
  const std::string with_gap = left + right;
  std::string misread = left;
  misread[56] = complement(misread[56]);
  const auto under = [&](const AlignScores& scores, const std::string& read) {
    options_.scores = scores;
    const AlignedLine line = align({read})[0];
    return line.cigar + (line.tags.size() > 2 ? " " + line.tags[2] : "");
  };
  EXPECT_EQ(under({}, with_gap), "60M3D60M AS:i:111");
  EXPECT_EQ(under({.match = 3}, with_gap), "60M3D60M AS:i:351");
  EXPECT_EQ(under({.gap_open = 20}, with_gap), "60M3D60M AS:i:97");
  EXPECT_EQ(under({.gap_extend = 4}, with_gap), "60M3D60M AS:i:102");
  EXPECT_THAT(under({.gap_open = 100}, with_gap), testing::Not(testing::HasSubstr("D")));
  EXPECT_EQ(under({}, misread), "60M AS:i:55");
  EXPECT_EQ(under({.mismatch = 7}, misread), "60M AS:i:52");
  EXPECT_EQ(under({.mismatch = 20}, misread), "56M4S AS:i:56");
  EXPECT_EQ(under({.clip = 0}, misread), "56M4S AS:i:56");
  EXPECT_EQ(under({.mismatch = 20, .gap_open = 30, .clip = 30}, misread), "60M AS:i:39");
  EXPECT_EQ(under({.least = 55}, misread), "60M AS:i:55");
  EXPECT_EQ(under({.least = 57}, misread), "*");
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

TEST_F(AlignTest, APolyATailIsNoEvidence) {
  const std::string source = bases(39) + "C";
  const std::string copied = bases(59) + "C";
  index({bases(500) + "C" + std::string(70, 'A') + "C" + bases(500), source + "G" + bases(500),
         copied + std::string(25, 'A') + "G" + bases(500), copied + "G" + bases(500)});
  for (const AlignedLine& line :
       align({source + std::string(110, 'A'), copied + std::string(90, 'A')})) {
    EXPECT_EQ(line.quality >= 30, line.record == "r1") << line.place();
    EXPECT_EQ(line.quality == 0, line.record != "r1") << line.place();
  }
}

TEST_F(AlignTest, ASavedClipIsNoLead) {
  const std::string shared = bases(60);
  const std::string foreign = "T" + bases(59);
  // Both places have 60 matches, but the second starts at the read's fourth base.
  index(
      {bases(100) + "CCCC" + shared + "GGGG" + bases(100),
       bases(100) + "CCCC" + shared.substr(3) + foreign.substr(0, 3) + "NNNNNNNNNN" + bases(100)});
  const AlignedLine line = align({shared + foreign})[0];
  EXPECT_THAT(line.tags, IsSupersetOf({"AS:i:60", "XS:i:60"}));
  EXPECT_EQ(line.quality, 0);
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
    const Sequences mate_pairs = library(text, 300, 1500, 1700, MateOrientation::rf);
    reads.insert(reads.begin() + 500, mate_pairs.begin(), mate_pairs.end());
    options_.secondary = 2;
    const std::string mapped = align_to_text(reads);
    EXPECT_GT(summary_.proper_pairs, 400);
    EXPECT_TRUE(align_to_text(reads, kSwept) == mapped);
    EXPECT_TRUE(align_to_text(reads, {.threads = 4, .buffer_bytes = kAllOnes}) == mapped);
  }
}

}  // namespace
}  // namespace exsa::test
