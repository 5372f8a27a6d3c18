#include "report/facts/facts.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "exsa/index.h"
#include "exsa/repeats.h"
#include "report/page/markup.h"
#include "support/collection.h"

namespace exsa {
namespace {

using testing::ElementsAre;

class Facts : public testing::Test {
 protected:
  ReportFacts gather(const test::Collection& collection, bool both_strands,
                     const ReportOptions& options = {}) {
    index_.emplace(test::build_collection(directory_, collection, {.both_strands = both_strands}));
    return gather_facts(index_->stored(), options, workspace_);
  }

  std::string random_bases(std::size_t length) { return test::random_sequence(random_, length); }

  std::mt19937_64 random_{7};
  test::TemporaryDirectory directory_;
  std::optional<Index> index_;
  Workspace workspace_{test::kSmallResources};
};

std::string reverse_complement(std::string bases) {
  std::ranges::reverse(bases);
  for (char& base : bases) base = "TGCA"[std::string_view("ACGT").find(base)];
  return bases;
}

UniquenessPoint count_kmers(std::string_view text, std::size_t k) {
  std::map<std::string_view, std::uint64_t> counts;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.find_first_not_of("ACGT", at) >= at + k) ++counts[text.substr(at, k)];
  }
  UniquenessPoint point{.k = k};
  for (const auto& [kmer, count] : counts) {
    point.positions += count;
    point.repeated += count > 1 ? count : 0;
  }
  return point;
}

TEST_F(Facts, UniquenessEqualsCountingEveryKmer) {
  workspace_.shrink_buffers_to(256);
  for (const bool both_strands : {false, true}) {
    test::Collection collection = test::random_collection(random_, 2, 150);
    const std::string twice = random_bases(both_strands ? 40 : 280);
    collection.push_back({twice, twice + "A"});
    const std::string text = test::text_of(collection, both_strands);
    const Index index(
        test::build_collection(directory_, collection, {.both_strands = both_strands}));

    const std::vector<UniquenessPoint> points =
        measure_uniqueness(index.stored(), workspace_, [](double) {});
    ASSERT_GT(points.back().k, twice.size() * 9 / 10);
    for (const UniquenessPoint& point : points) {
      const UniquenessPoint expected = count_kmers(text, point.k);
      EXPECT_EQ(point.positions, expected.positions) << point.k;
      EXPECT_EQ(point.repeated, expected.repeated) << point.k;
    }
  }
}

TEST_F(Facts, TheRepeatsAreTheLongestOfAllSupermaximalOnes) {
  // Its many copies suggest a length that the other repeats do not reach.
  test::Collection collection = test::random_collection(random_, 2, 400);
  collection.emplace_back(400, random_bases(300));
  const ReportFacts facts = gather(collection, true);

  std::map<std::uint64_t, std::pair<std::uint64_t, std::uint64_t>> by_number;
  find_repeats(
      *index_, {.supermaximal = true},
      [&](const Occurrence& copy) {
        by_number[copy.match] = {copy.length, by_number[copy.match].second + 1};
      },
      test::kSmallResources);
  std::multimap<std::uint64_t, std::uint64_t, std::greater<>> expected;
  for (const auto& [number, repeat] : by_number) expected.insert(repeat);

  ASSERT_EQ(facts.repeats.size(), ReportFacts::kMostRepeats);
  auto next = expected.begin();
  for (const Repeat& repeat : facts.repeats) {
    EXPECT_EQ(repeat.length, next->first);
    EXPECT_EQ(repeat.copies, next++->second);
  }
  EXPECT_EQ(facts.repeats[0].first_copies[1].genome, "g2");
}

TEST_F(Facts, AnInversionFallsOnTheOtherDiagonal) {
  const std::string left = random_bases(1000);
  const std::string middle = random_bases(1000);
  const std::string right = random_bases(999);
  const ReportFacts facts = gather(
      {{left + reverse_complement(middle) + right}, {random_bases(500)}, {left + middle + right}},
      true, {.reference = "g2"});

  ASSERT_EQ(facts.plots.size(), 2);
  EXPECT_EQ(facts.plots[1].matches(), 0);
  const DotPlot& plot = facts.plots[0];
  EXPECT_EQ(plot.matches(), 3);
  for (std::size_t column = 0; column < DotPlot::kCells; ++column) {
    const bool inverted = column >= 100 && column < 200;
    EXPECT_GT(plot.cover(inverted, column, inverted ? 299 - column : column), DotPlot::kFull / 2)
        << column;
  }
  EXPECT_EQ(plot.cover(false, 150, 150), 0);
  EXPECT_EQ(plot.cover(true, 50, 249), 0);
}

TEST_F(Facts, SyntenyKeepsTheLongestBlocksAsTheReferenceHasThem) {
  // Each piece is a block, as the other genome has them on the other strand but in the same order.
  std::string other;
  std::string reference;
  for (std::size_t piece = 0; piece < 420; ++piece) {
    const std::string bases = random_bases(piece == 410 ? 90 : piece < 400 ? 40 + piece % 2 : 50);
    other += reverse_complement(bases) + 'N';
    reference += bases + 'N';
  }
  const ReportFacts facts = gather({{other}, {reference}}, true, {.reference = "g1"});

  const Synteny& synteny = facts.synteny;
  EXPECT_EQ(synteny.found(), 420);
  ASSERT_EQ(synteny.size(), 400);
  std::map<std::uint64_t, std::size_t> lengths;
  for (std::size_t number = 0; number < synteny.size(); ++number) {
    const std::span copies = synteny.block(number);
    EXPECT_TRUE(copies[0].inverted && !copies[1].inverted);
    EXPECT_EQ(copies[0].letters, copies[1].letters);
    ++lengths[copies[1].letters.size()];
  }
  EXPECT_EQ(lengths, (decltype(lengths){{40, 180}, {41, 200}, {50, 19}, {90, 1}}));
  EXPECT_EQ(synteny.block(0)[1].letters.size(), 90);
}

TEST_F(Facts, RelatedGenomesComeTogether) {
  const std::string odd = test::random_sequence(random_, 200, "AC");
  const std::string even = test::random_sequence(random_, 300, "GT");
  const ReportFacts facts =
      gather({{even}, {odd}, {even.substr(50), "GGNG"}, {odd}, {even}}, false);
  EXPECT_THAT(facts.sharing.clustered_order(), ElementsAre(0, 4, 2, 1, 3));
  EXPECT_THAT(facts.sharing.sample_others(4, 3), ElementsAre(0, 2, 3));
  EXPECT_THAT(facts.sharing.sample_others(4, 3, 0.1), ElementsAre(0, 2));
  EXPECT_THAT(facts.sharing.sample_others(2, 3, 0), ElementsAre(0));
  EXPECT_THAT(facts.synteny.rows(), ElementsAre(0, 4, 2));
  EXPECT_NEAR(facts.sharing.distance(4, 2), std::log((280.0 + 230) / (2 * 230)) / 21, 1e-4);
  EXPECT_EQ(facts.sharing.distance(1, 3), 0);
  EXPECT_EQ(facts.sharing.distance(1, 2), 1);
  EXPECT_EQ(facts.genomes[2].length(), 254);
  EXPECT_EQ(facts.genomes[2].letters, 253);
  EXPECT_EQ(facts.genomes[1].g_and_c, std::ranges::count(odd, 'G') + std::ranges::count(odd, 'C'));
}

TEST(Markup, KeepsAnyBytesAsText) {
  EXPECT_EQ(markup("<a b=\"c\">&'\n"), "&#60;a b=&#34;c&#34;&#62;&#38;&#39;\\x0a");
  EXPECT_EQ(markup("caf\xe9"), "caf\\xe9");
  EXPECT_EQ(shortened("αβγδεζ<", 5), "αβ…ζ&#60;");
  EXPECT_EQ(shortened("αβγδε", 5), "αβγδε");
  EXPECT_EQ(shortened("WWWWW", 5), "W…WW");
}

}  // namespace
}  // namespace exsa
