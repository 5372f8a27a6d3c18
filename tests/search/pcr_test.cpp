#include "search/patterns/pcr.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <tuple>

#include "api/callback_sink.h"
#include "search/brute_hits.h"
#include "support/watched_workspace.h"
#include "util/letter_codes.h"

namespace exsa::test {
namespace {

using Products = std::vector<PcrProduct>;

Products brute_products(const std::vector<std::string>& records, std::span<const PrimerPair> pairs,
                        const PcrOptions& options) {
  Products products;
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    const std::array primers{pairs[pair].forward, pairs[pair].reverse};
    const auto sites_of = [&](const std::string& primer) {
      return brute_hits(records, primer, options.mismatches, true, {.end = options.exact_end});
    };
    const std::array sites{sites_of(primers[0]), sites_of(primers[1])};
    for (const unsigned first : {0, 1}) {
      for (const BruteHit& left : sites[first]) {
        for (const BruteHit& right : sites[1 - first]) {
          const std::uint64_t end = right.start + primers[1 - first].size();
          if (!left.reverse && right.reverse && left.record == right.record &&
              right.start >= left.start + primers[first].size() &&
              end - left.start <= options.max_length) {
            products.push_back({pair, left.record, left.start, end, first == 1,
                                left.mismatches + right.mismatches});
          }
        }
      }
    }
  }
  std::ranges::sort(products, {}, [](const PcrProduct& product) {
    return std::tuple(product.pair, product.record, product.start, product.end, product.reverse);
  });
  return products;
}

Products found_products(const Index& index, std::span<const PrimerPair> pairs,
                        const PcrOptions& options, const Access& access) {
  Products products;
  WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
  CallbackSink<PrimedProduct> sink([&](const auto& named) { products.push_back(named.result); });
  search_products(index.stored(), {.pairs = pairs}, options, sink, *workspace);
  if (options.mismatches > 0) {
    EXPECT_EQ(workspace.has_swept(), access.sweeps());
  }
  return products;
}

TEST(Pcr, EqualsBruteForce) {
  std::mt19937_64 random(21);
  const Collection collection = random_collection(random, 3, 700);
  const std::string text = text_of(collection);
  const TemporaryDirectory directory;
  const std::array indexes{Index(build_collection(directory, collection)),
                           Index(build_collection(directory, collection, {.both_strands = true}))};
  for (const PcrOptions& options :
       {PcrOptions{}, PcrOptions{.mismatches = 1, .max_length = 90},
        PcrOptions{.mismatches = 2, .exact_end = 3, .max_length = kAllOnes},
        PcrOptions{.mismatches = 5, .exact_end = 1, .max_length = 300}}) {
    // A palindrome, one primer twice, and then pairs that lie close together in the text.
    std::vector<PrimerPair> pairs{{"", "ACGTACGTACGT", "AATTAATT"}, {"", "TNGCANCA", "TNGCANCA"}};
    while (pairs.size() < 30) {
      const std::string near = text.substr(random() % (text.size() - 150), 150);
      const auto primer = [&] {
        return sample_query(random, near + near, 5 + 3 * options.mismatches + random() % 12,
                            options.mismatches + 1, "ACGTNRYW");
      };
      const PrimerPair pair{"", primer(), primer()};
      if (std::min(pair.forward.size(), pair.reverse.size()) > 2 * options.mismatches + 3) {
        pairs.push_back(pair);
      }
    }
    const Products expected = brute_products(records_of(collection), pairs, options);
    EXPECT_GT(std::ranges::count(expected, true, &PcrProduct::reverse), 0);
    for (const Index& index : indexes) {
      for (const Access& access : {kMapped, kSwept}) {
        EXPECT_TRUE(found_products(index, pairs, options, access) == expected);
      }
    }
  }
}

TEST(Pcr, PairsMoreSitesThanMemoryHolds) {
  std::mt19937_64 random(22);
  const std::vector records{random_sequence(random, 1500), random_sequence(random, 1000)};
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {records}));
  const std::vector<PrimerPair> pairs{{"", "A", "SN"}};
  const PcrOptions options{.max_length = 25};
  const Products expected = brute_products(records, pairs, options);
  EXPECT_GT(expected.size(), 10'000U);
  EXPECT_TRUE(found_products(index, pairs, options, kSwept) == expected);
}

}  // namespace
}  // namespace exsa::test
