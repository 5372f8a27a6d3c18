#include "support/top_down.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "exsa/index.h"
#include "search/child_table.h"
#include "search/lookup/binary_search.h"
#include "support/collection.h"

namespace exsa {
namespace {

/// The table by the definition in docs/arrays.md.
std::vector<Rank> naive_child_table(const StoredIndex& index, MemoryBudget& budget) {
  const Rank count = index.shape().suffix_count;
  LcpReader reader(index, budget, Caching::sequential());
  std::vector<std::int64_t> lcp(count + 1, -1);
  for (Rank rank = 1; rank < count; ++rank) lcp[rank] = static_cast<std::int64_t>(reader[rank]);

  std::vector<Rank> table;
  for (Rank rank = 0; rank < count; ++rank) {
    Rank begin = rank + 1;
    Rank end = rank + 1;
    if (lcp[rank] > lcp[rank + 1]) {
      while (lcp[begin - 1] > lcp[end]) --begin;
    } else {
      while (end < count && lcp[end] >= lcp[rank]) ++end;
    }
    table.emplace_back(std::min_element(&lcp[begin], &lcp[end]) - lcp.data());
  }
  return table;
}

TEST(ChildTable, EqualsItsDefinition) {
  const test::TemporaryDirectory directory;
  std::mt19937_64 random(1);
  for (const test::Collection& collection : {test::random_collection(random, 3, 500),
                                             test::Collection{{std::string(1500, 'A'), "AC"}}}) {
    const Index index(test::build_collection(directory, collection));
    Workspace workspace(test::kSmallResources);
    const std::vector expected = naive_child_table(index.stored(), workspace.memory());
    workspace.shrink_buffers_to(kKiB);
    for (const Span range : {Span{0, expected.size()}, Span{300, 700}}) {
      std::vector<Rank> table;
      compute_child_table(index.stored(), range, workspace,
                          [&](Rank, std::span<const std::uint64_t> part) {
                            table.insert(table.end(), part.begin(), part.end());
                          });
      EXPECT_EQ(table, std::vector(&expected[range.begin], expected.data() + range.end));
    }
  }
}

TEST(TopDownSearch, EqualsBinarySearch) {
  const test::TemporaryDirectory directory;
  std::mt19937_64 random(2);
  for (const Alphabet alphabet : {Alphabet::dna, Alphabet::protein, Alphabet::text}) {
    test::Collection collection = test::random_collection(random, 3, 2000);
    collection.emplace_back(20, "CA");
    const Index index(test::build_collection(directory, collection, {.alphabet = alphabet}));
    const LetterCodes& codes = index.stored().codes();
    Workspace workspace(test::kSmallResources);
    BinarySearch binary(index.stored(), workspace.memory(), Caching::random(kMiB),
                        Caching::random(kMiB));
    TopDownSearch top_down(index.stored(), workspace);

    const std::string text = test::text_of(collection);
    for (unsigned trial = 0; trial < 5000; ++trial) {
      std::string pattern = text.substr(random() % text.size(), 1 + random() % (1 + trial % 60));
      std::ranges::replace(pattern, '\n', 'A');
      if (trial % 3 == 0) pattern[random() % pattern.size()] = "ACGT"[random() % 4];
      std::vector<std::uint64_t> words(packed_words(codes, pattern.size()));
      const bool is_letters = pack_letters(codes, pattern, words.data());
      const Span ranks =
          is_letters ? binary.find(PackedPattern{words.data(), 0, pattern.size()}) : Span{};
      ASSERT_EQ(top_down.find(pattern), ranks.size() > 0 ? ranks : Span{}) << pattern;
    }
  }
}

}  // namespace
}  // namespace exsa
