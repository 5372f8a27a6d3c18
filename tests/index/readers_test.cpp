#include <gmock/gmock.h>

#include "exsa/index.h"
#include "index/catalog.h"
#include "index/lcp_reader.h"
#include "support/collection.h"
#include "support/naive_arrays.h"
#include "support/same_items.h"
#include "text/text_reader.h"

namespace exsa::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(ReadersTest, RandomAccessIsTheSameMappedOrThroughOnePage) {
  std::mt19937_64 random(8);
  const TemporaryDirectory directory;
  const Collection collection = random_collection(random, 4, 9000);
  const std::string text = text_of(collection, true);
  const auto path = build_collection(directory, collection, {.both_strands = true});
  const Arrays arrays = stored_arrays(path);

  Workspace workspace(kSmallResources);
  for (const bool mapped : {false, true}) {
    StoredIndex index = StoredIndex::open(path);
    if (mapped) {
      ASSERT_TRUE(index.try_map({Part::text, Part::lcp, Part::lcp_large}, workspace, 0));
    }
    TextReader reader(index.text(), workspace.memory(), Caching::random(0));
    LcpReader lcp(index, workspace.memory(), Caching::random(0));
    for (int trial = 0; trial < 3000; ++trial) {
      const Position position = random() % text.size();
      const std::string expected = text.substr(position, 70);
      ASSERT_EQ(reader.extract(position, expected.size()), expected);
      ASSERT_EQ(reader.next_break(position), text.find_first_not_of("ACGT", position));

      const Rank rank = 1 + random() % (arrays.lcp.size() - 1);
      ASSERT_EQ(lcp[rank], arrays.lcp[rank]);
      ASSERT_EQ(reader.common_prefix(arrays.suffixes[rank], reader, arrays.suffixes[rank - 1]),
                arrays.lcp[rank]);
    }
  }
}

TEST(ReadersTest, BlocksOfLcpValuesAreTheValuesOneByOne) {
  std::mt19937_64 random(9);
  const TemporaryDirectory directory;
  // Values from 8,192 up have two digits, which may lie on two pages.
  const std::string twice = random_sequence(random, 12'000);
  const auto path = build_collection(directory, {{twice, twice}});
  const Arrays arrays = stored_arrays(path);

  MemoryBudget budget(kMiB);
  LcpReader lcp(StoredIndex::open(path), budget, Caching::random(0));
  std::array<std::uint64_t, kLcpBlock> room;
  std::vector<std::uint64_t> values;
  while (values.size() < arrays.lcp.size()) {
    std::ranges::copy(lcp.read_block(values.size(), room), std::back_inserter(values));
  }
  EXPECT_TRUE(same_items(values, arrays.lcp));
}

TEST(ReadersTest, LcpCodingIsTheDocumentedOne) {
  const auto encoded = [](std::uint64_t value) {
    std::array<std::uint8_t, 1 + kMostLcpDigits> bytes{};
    std::uint8_t* end = &bytes[1];
    bytes[0] = encode_lcp(value, end);
    return std::vector<int>(bytes.data(), end);
  };
  EXPECT_EQ(encoded(191), std::vector({191}));
  EXPECT_EQ(encoded(192), std::vector({192, 3}));
  EXPECT_EQ(encoded(8191), std::vector({255, 127}));
  EXPECT_EQ(encoded(8193), std::vector({193, 128, 1}));
  EXPECT_EQ(encoded(kMostPositions - 1), std::vector({255, 255, 255, 255, 255, 63}));
}

TEST(ReadersTest, EmptyAndAllNRecordsKeepTheirNeighboursPlaces) {
  const TemporaryDirectory directory;
  const Index index(
      build_collection(directory, {{"", "NNN", "ACGTR"}, {"", "GG", "N"}}, {.both_strands = true}));
  EXPECT_EQ(index.record_count(), 6);
  EXPECT_EQ(index.genome_name(1), "g1");
  EXPECT_EQ(index.record(3).length, 0);
  EXPECT_EQ(index.record(4).genome, 1);
  EXPECT_EQ(index.extract(index.find_record("r2"), 1, 5), "CGTR");
  EXPECT_THROW(index.extract(2, 1, 6), UsageError);
  EXPECT_THROW(index.record(6), UsageError);
  EXPECT_THAT([&] { index.find_record("R2"); },
              ThrowsMessage<UsageError>(HasSubstr("did you mean 'r2'")));

  MemoryBudget budget(kMiB);
  Catalog catalog(index.stored(), budget);
  const Locus locus =
      catalog.locate(text_of({{"", "NNN", "ACGTR"}, {"", "GG", "N"}}, true).find("YAC"), 3);
  EXPECT_EQ(std::tuple(locus.record, locus.start, locus.reverse), std::tuple(2, 2, true));
}

}  // namespace
}  // namespace exsa::test
