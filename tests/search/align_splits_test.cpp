#include "search/align_fixture.h"

namespace exsa::test {
namespace {

using testing::Contains;

Sequences places_of(const std::vector<AlignedLine>& lines) {
  Sequences places;
  places.reserve(lines.size());
  for (const AlignedLine& line : lines) places.push_back(line.place());
  return places;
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

TEST_F(AlignTest, EachPartIsWeighedAgainstItsOwnRivals) {
  const std::string long_part = bases(900);
  const std::string short_part = bases(60);
  const std::string repeat = bases(60);
  Sequences records{long_part, short_part, repeat, repeat};
  // The copies of a long part outnumber the candidates and placements that a read may keep.
  const std::string crowded = bases(300);
  records.insert(records.end(), 100, crowded);
  index(records);
  std::vector<int> qualities;
  for (const AlignedLine& line :
       align({long_part + short_part, long_part + repeat, short_part + crowded})) {
    qualities.push_back(line.quality);
  }
  EXPECT_THAT(qualities, testing::ElementsAre(60, 60, 60, 0, 0, 60));
}

TEST_F(AlignTest, PartsOnOneDiagonalAreAllFound) {
  for (const auto& [flank, middle] : {std::pair(50, 45), std::pair(400, 200)}) {
    // The ends of the middle do not match when it is turned, so each part has one extent.
    const std::string left = bases(flank + 5);
    const std::string turned = "AAAAAAAA" + bases(middle - 16) + "AAAAAAAA";
    const std::string right = bases(flank - 5);
    index({fmt::format("{}{}{}", left, turned, right)});
    EXPECT_THAT(places_of(align({fmt::format("{}{}{}", left, reverse_complement(turned), right)})),
                testing::UnorderedElementsAre(
                    fmt::format("r0:0 {}M{}S", flank + 5, middle + flank - 5),
                    fmt::format("r0:{} {}H{}M", flank + 5 + middle, flank + 5 + middle, flank - 5),
                    fmt::format("r0:{} {}H{}M{}H", flank + 5, flank - 5, middle, flank + 5)));
  }
}

TEST_F(AlignTest, AnInversionPartsAReadEvenIfAPathCouldCrossIt) {
  // Of two letters only, half of the middle matches whichever way it lies.
  std::string middle = "GGG";
  while (middle.size() < 47) middle += "AT"[random_() % 2];
  middle += "GGG";
  const std::string left = bases(70);
  const std::string right = bases(60);
  index({left + middle + right});
  EXPECT_THAT(places_of(align({left + reverse_complement(middle) + right})),
              testing::ElementsAre("r0:0 70M110S", "r0:120 120H60M", "r0:70 60H50M70H"));
}

TEST_F(AlignTest, RepeatsWithinAPartPlaceItButOneAtItsEndDoesNot) {
  const std::string long_part = bases(200);
  const std::string varied = "GC" + std::string(14, 'A') + "TATATATATATATATA" +
                             std::string(13, 'T') + "GTTGTTGTTGTTGTTCGACG";
  const std::string tail = "GC" + std::string(60, 'A');
  index({long_part, varied, tail, bases(50'000)});
  const auto lines = align({long_part + varied, long_part + tail});
  ASSERT_EQ(lines.size(), 4);
  EXPECT_GE(lines[1].quality, 20);
  EXPECT_EQ(lines[3].quality, 0);
}

TEST_F(AlignTest, ARunOfNPartsARead) {
  const std::string left = bases(80);
  const std::string right = bases(34) + "A" + "C" + bases(36);
  index({left + std::string(100, 'N') + right});
  const std::string before = left + bases(100);
  EXPECT_THAT(places_of(align({before + right})),
              testing::ElementsAre("r0:0 80M172S", "r0:180 180H72M"));
  EXPECT_THAT(places_of(align({before + right.substr(0, 35) + right.substr(36)})),
              testing::ElementsAre("r0:0 80M171S", "r0:180 180H35M1D36M"));
}

TEST_F(AlignTest, SupplementaryAlignmentsCanKeepTheirBases) {
  const Sequences parts{bases(90), bases(60)};
  index(parts);
  options_.soft_clip_supplementary = true;
  EXPECT_THAT(align_to_text({parts[0] + parts[1]}),
              testing::HasSubstr("\t2048\tr1\t1\t60\t90S60M\t*\t0\t0\t" + parts[0] + parts[1]));
}

}  // namespace
}  // namespace exsa::test
