#include <gtest/gtest.h>

#include <functional>
#include <vector>

#include "analysis/analysed_collection.h"
#include "analysis/arrays/derived_arrays.h"
#include "analysis/common/blocks.h"
#include "analysis/common/common.h"
#include "analysis/distances/distances.h"
#include "analysis/kmers/kmers.h"
#include "analysis/kmers/mappability.h"
#include "analysis/repeats/repeats.h"
#include "analysis/substrings/substrings.h"
#include "analysis/tree/tree.h"
#include "support/same_items.h"

namespace exsa {
namespace {

using test::kUnheard;

/// Brute force checks the analyses on inputs too small to fill a buffer. These tests take each one
/// through the disk, on 16 threads, and compare it with a roomy run on one.
class Spilling : public testing::Test {
 protected:
  using Analysis = std::function<void(Workspace&)>;

  static test::Collection strains_and_a_run() {
    std::mt19937_64 random(1);
    test::Collection collection = test::random_collection(random, 3, 4000);
    collection.push_back({std::string(1500, 'A')});
    return collection;
  }

  /// Returns the scratch space that the roomy run took.
  std::uint64_t expect_the_same_through_the_disk(const Analysis& analysis) {
    Workspace roomy({.memory = 64 * kMiB, .threads = 1}, directory_.path());
    analysis(roomy);
    const std::vector expected = std::exchange(results_, {});
    EXPECT_FALSE(expected.empty());

    Workspace cramped({.memory = 128 * kMiB, .threads = 16}, directory_.path());
    cramped.shrink_buffers_to(4 * kKiB);
    analysis(cramped);
    EXPECT_EQ(cramped.threads(), 16);
    EXPECT_GT(cramped.scratch().size(), 0);
    EXPECT_TRUE(test::same_items(std::exchange(results_, {}), expected));
    return roomy.scratch().size();
  }

  /// For an analysis in which only a sort or a stack can go to the disk.
  void expect_to_spill_only_when_cramped(const Analysis& analysis) {
    EXPECT_EQ(expect_the_same_through_the_disk(analysis), 0);
  }

  void note(std::initializer_list<std::uint64_t> values) {
    results_.insert(results_.end(), values);
  }
  MatchRowVisitor row_noter() {
    return [this](const MatchRow& row) { note({row.match, row.length, row.start, row.reverse}); };
  }

  test::TemporaryDirectory directory_;
  Index index_{test::build_collection(directory_, strains_and_a_run(), {.both_strands = true})};
  const StoredIndex& stored_ = index_.stored();
  std::vector<std::uint64_t> results_;
};

TEST_F(Spilling, StacksOfIntervalsAndSorts) {
  // The run of A nests 1,500 intervals.
  expect_to_spill_only_when_cramped([&](Workspace& workspace) {
    const Uint128 count = count_substrings(stored_, {.occurrences = 2}, workspace, kUnheard);
    note({static_cast<std::uint64_t>(count)});
  });
  expect_to_spill_only_when_cramped([&](Workspace& workspace) {
    const SubstringOptions options{.good_letters = "AT", .max_bad = 2};
    note({static_cast<std::uint64_t>(count_substrings(stored_, options, workspace, kUnheard))});
  });
  expect_to_spill_only_when_cramped([&](Workspace& workspace) {
    find_repeats(stored_, {.min_count = 3000}, workspace, kUnheard, row_noter());
  });
  expect_to_spill_only_when_cramped([&](Workspace& workspace) {
    visit_tree(stored_, {.max_label = 0}, workspace, kUnheard, [&](const TreeNode& node) {
      note({node.parent, node.depth, node.begin, node.end});
    });
  });
}

TEST_F(Spilling, BatchesOfLetters) {
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    find_common(stored_, {.min_genomes = 2, .min_length = 14}, workspace, kUnheard, row_noter());
  });
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    common_matrix(stored_, {}, workspace, kUnheard,
                  [&](const PairLength& pair) { note({pair.length}); });
  });
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    list_kmers(stored_, {.k = 12}, workspace, kUnheard, [&](const Kmer& kmer) {
      note({std::hash<std::string>()(kmer.letters), kmer.count});
    });
  });
}

TEST_F(Spilling, SetsOfGenomesAndBlocksOfStrains) {
  std::mt19937_64 random(2);
  test::Collection collection{{test::random_sequence(random, 5000)}};
  while (collection.size() < 24) {
    std::string strain = collection[random() % collection.size()][0];
    for (int change = 0; change < 12; ++change) strain[random() % 5000] = "ACGT"[random() % 4];
    collection.push_back({strain});
  }
  const Index strains(test::build_collection(directory_, collection, {.both_strands = true}));
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    find_distances(strains.stored(), {}, workspace, kUnheard, [&](const PairDistance& pair) {
      note({pair.shared, pair.second_kmers});
    });
  });
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    find_blocks(strains.stored(), {.min_length = 12, .max_gap = 20}, workspace, kUnheard,
                row_noter());
  });
}

TEST_F(Spilling, TracksAndDerivedArrays) {
  expect_the_same_through_the_disk([&](Workspace& workspace) {
    shortest_unique_track(stored_, workspace, kUnheard, [&](const TrackRun& run) {
      note({run.record, run.start, run.end, run.value});
    });
  });
  for (const auto derive : {derive_isa, derive_bwt, derive_child}) {
    expect_the_same_through_the_disk([&](Workspace& workspace) {
      derive(stored_, {7, stored_.shape().suffix_count}, workspace, kUnheard,
             [&](const ArrayBlock& block) {
               results_.insert(results_.end(), block.values.begin(), block.values.end());
             });
    });
  }
}

}  // namespace
}  // namespace exsa
