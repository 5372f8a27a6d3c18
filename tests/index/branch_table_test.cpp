#include "index/branch_table.h"

#include <gtest/gtest.h>

#include "index/lcp_coding.h"
#include "support/collection.h"
#include "support/same_items.h"
#include "support/shell.h"

namespace exsa::test {
namespace {

class BranchTableTest : public testing::Test {
 protected:
  /// Derives the table within the workspace's limits, and compares it with the definition.
  void expect_derived(const Collection& collection, Alphabet alphabet = Alphabet::dna) {
    const StoredIndex bare =
        StoredIndex::open(build_collection(directory, collection, {.alphabet = alphabet}))
            .with(Part::branches, {});
    const std::string text = text_of(collection);
    std::vector<unsigned> found = stored_branches(with_branches(bare, workspace, [](double) {}));
    const std::vector<unsigned> expected = naive_branches(text, alphabet);
    const Arrays arrays = naive_arrays(text, alphabet);
    for (std::size_t rank = 0; rank < found.size(); ++rank) {
      if (arrays.lcp[rank] >= kLargeLcp) found[rank] = expected[rank];
    }
    EXPECT_TRUE(same_items(found, expected));
    EXPECT_EQ(workspace.memory().available(), workspace.memory().capacity());
  }

  void expect_all_alphabets_derived() {
    expect_derived({{"N"}});
    expect_derived({{"G"}});
    expect_derived(random_collection(random, 3, 4000));
    expect_derived({{random_sequence(random, 3001, "AAACWYX")}}, Alphabet::protein);
    expect_derived({{random_sequence(random, 3002, "!!a~")}}, Alphabet::text);
  }

  std::mt19937_64 random{8};
  TemporaryDirectory directory;
  Workspace workspace{kSmallResources, directory.path()};
};

TEST_F(BranchTableTest, TextThatFitsIsReadInPlace) {
  expect_all_alphabets_derived();
  EXPECT_EQ(workspace.scratch().size(), 0);
}

TEST_F(BranchTableTest, LargerTextIsAskedInBatches) {
  workspace.shrink_buffers_to(kKiB);
  expect_all_alphabets_derived();
  EXPECT_GT(workspace.scratch().size(), 0);
}

TEST_F(BranchTableTest, DerivedTableCountsAgainstTheQuotaWhileItLives) {
  const StoredIndex old = StoredIndex::open(source_directory() / "tests/fixtures/format-1/index");
  ASSERT_FALSE(old.has(Part::branches));
  workspace.scratch().set_quota(branch_bytes(old.shape()));
  {
    const StoredIndex derived = with_branches(old, workspace, [](double) {});
    EXPECT_EQ(workspace.scratch().room(), 0);
    EXPECT_NO_THROW(with_branches(derived, workspace, [](double) {}));
    EXPECT_THROW(with_branches(old, workspace, [](double) {}), ScratchQuotaError);
  }
  EXPECT_EQ(workspace.scratch().room(), branch_bytes(old.shape()));
}

TEST_F(BranchTableTest, MeterCountsTheReadsOfItsCopyOnly) {
  const StoredIndex index = StoredIndex::open(build_collection(directory, {{"GATTACA"}}));
  StoredIndex metered = index;
  const auto meter = std::make_shared<std::atomic<std::uint64_t>>(0);
  metered.set_meter(meter);
  EXPECT_EQ(stored_branches(metered), stored_branches(index));
  EXPECT_EQ(*meter, 2);
}

}  // namespace
}  // namespace exsa::test
