#include "extmem/distribute/range_sort.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <map>
#include <mutex>
#include <random>
#include <thread>

#include "extmem/containers/range_minimum.h"
#include "io/file/fault_injection.h"
#include "support/temporary_directory.h"

namespace exsa {
namespace {

constexpr std::uint64_t kFirstFieldLimit = 1 << 20;

class VectorScanner final : public ItemScanner {
 public:
  static constexpr std::size_t kChunk = 1000;

  VectorScanner(std::span<const Uint128> items, std::uint64_t more_ranks)
      : items_(items), more_ranks_(more_ranks) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    Selector selector(bounds, room_.data());
    const std::span rest = items_.subspan(chunk * kChunk);
    for (const Uint128 item : rest.first(std::min(kChunk, rest.size()))) {
      selector.offer(item, 1 + static_cast<std::uint64_t>(item & more_ranks_));
    }
    return selector.selection();
  }

 private:
  std::span<const Uint128> items_;
  std::uint64_t more_ranks_;
  std::vector<Uint128> room_ = std::vector<Uint128>(kChunk);
};

struct SeenRange {
  SortedRange range;
  std::vector<Uint128> items;
};

struct SeenRanges {
  std::mutex mutex;
  std::multimap<Uint128, SeenRange> by_bound;
};

class RangeCollector final : public RangeConsumer {
 public:
  explicit RangeCollector(SeenRanges& all) : all_(all) {}

  void consume(const SortedRange& range) override {
    SeenRange& seen = own_.emplace(range.bounds.low, SeenRange{range})->second;
    range.for_each([&](Uint128 item) { seen.items.push_back(item); });
  }
  void finish() override {
    const std::lock_guard lock(all_.mutex);
    all_.by_bound.merge(own_);
  }

 private:
  SeenRanges& all_;
  std::multimap<Uint128, SeenRange> own_;
};

class RangeSortTest : public testing::Test {
 protected:
  /// Every other item has one of `popular` first fields, and differs from others only far below.
  void make_items(std::size_t count, std::uint64_t popular) {
    items.clear();
    while (items.size() < count) {
      const bool is_popular = random() % 2 == 0;
      const std::uint64_t first = is_popular ? random() % popular * 7919 : random();
      const Uint128 rest = is_popular ? Uint128{random() % 5} << 70 | random() >> random() % 64
                                      : Uint128{random() >> 30} << 64 | random();
      items.push_back(field.place(first % kFirstFieldLimit) | rest);
    }
  }

  ItemSource source() const {
    return {.chunk_count = divide_up(items.size(), VectorScanner::kChunk),
            .rank_count = items.size(),
            .make_scanner = [this] { return std::make_unique<VectorScanner>(items, more_ranks); },
            .together_bits = field.together_bits(1),
            .more_ranks_mask = more_ranks};
  }

  /// Returns the number of ranges.
  std::size_t expect_sorted(Workspace& workspace, std::uint64_t slice_values, std::uint64_t pass) {
    SeenRanges seen;
    RangeSort(source(), field.slices(slice_values, items.size()), pass, workspace)
        .sort_all({0, [&] { return std::make_unique<RangeCollector>(seen); }}, [](double) {});
    std::vector<Uint128> sorted;
    std::uint64_t rank = 0;
    Uint128 bound = 0;
    for (const auto& [low, found] : seen.by_bound) {
      EXPECT_TRUE(low == std::exchange(bound, found.range.bounds.high));
      EXPECT_TRUE(field.place(field.of(low)) == low);
      EXPECT_TRUE(found.range.previous == (sorted.empty() ? 0 : sorted.back()));
      EXPECT_TRUE(
          std::ranges::all_of(found.items, std::bind_front(&Bounds::contains, found.range.bounds)));
      EXPECT_EQ(found.range.ranks.begin, rank);
      for (const Uint128 item : found.items) rank += 1 + static_cast<unsigned>(item & more_ranks);
      EXPECT_EQ(found.range.ranks.end, rank);
      sorted.insert(sorted.end(), found.items.begin(), found.items.end());
    }
    std::vector<Uint128> expected = items;
    std::sort(expected.data(), expected.data() + expected.size());
    EXPECT_TRUE(sorted == expected);
    return seen.by_bound.size();
  }

  Workspace make_workspace(unsigned threads) const {
    return Workspace({.memory = 64 * kMiB, .threads = threads}, directory.path());
  }

  std::mt19937_64 random{14};
  test::TemporaryDirectory directory;
  LeadingField field{kFirstFieldLimit};
  std::uint64_t more_ranks = 3;
  std::vector<Uint128> items;
};

TEST_F(RangeSortTest, BinsOfAnySizeAreSortedInSeveralPasses) {
  Workspace workspace = make_workspace(2);
  for (const std::uint64_t popular : {1, 10, 60, 2000}) {
    make_items(20'000, popular);
    EXPECT_GE(expect_sorted(workspace, 1, 7000), 3);
  }
}

TEST_F(RangeSortTest, ThreadsShareABucketIfThereAreTooFew) {
  Workspace workspace = make_workspace(5);
  make_items(140'000, 50);
  for (const std::uint64_t mask : {3, 0}) {
    more_ranks = mask;
    EXPECT_EQ(expect_sorted(workspace, kFirstFieldLimit, kAllOnes / 2), 5);
  }
}

TEST_F(RangeSortTest, OversizedBucketsAreMerged) {
  Workspace workspace = make_workspace(2);
  workspace.shrink_buffers_to(32 * kKiB);
  make_items(20'000, 2);
  expect_sorted(workspace, 1, kAllOnes / 2);
  EXPECT_GT(workspace.scratch().traffic().stxxl_bytes, 0);
}

TEST_F(RangeSortTest, PassesDoNotShrinkWithThreads) {
  const auto first_pass = [&](unsigned threads) {
    Workspace workspace({.memory = 256 * kMiB, .threads = threads}, directory.path());
    const Slices slices = field.slices(1, 30'000'000'000);
    return RangeSort(source(), slices, kAllOnes / 2, workspace).next_pass({0, slices.count});
  };
  EXPECT_LT(first_pass(1).size(), kFirstFieldLimit / 4);
  EXPECT_EQ(first_pass(48), first_pass(1));
}

TEST_F(RangeSortTest, ScratchInMemoryIsUsedBeforeTheDisk) {
  make_items(40'000, 100);
  const auto bytes_moved = [&](std::uint64_t extents) {
    Workspace workspace = make_workspace(1);
    workspace.scratch().keep_in_memory(workspace.memory(), extents * ScratchSpace::kExtentBytes);
    expect_sorted(workspace, 1, kAllOnes / 2);
    return workspace.scratch().traffic().bytes;
  };
  EXPECT_EQ(bytes_moved(3), 0);
  EXPECT_EQ(bytes_moved(1), 2 * (round_up(40'000 * 16, kPageBytes) - ScratchSpace::kExtentBytes));
}

TEST_F(RangeSortTest, ThreadsDealIntoMemoryUntilItIsFullAndThenToTheDisk) {
  make_items(150'000, 100);
  for (const std::uint64_t extents : {8, 100}) {
    Workspace workspace({.memory = 64 * kMiB, .threads = 3, .direct_io = true}, directory.path());
    workspace.scratch().keep_in_memory(workspace.memory(), extents * ScratchSpace::kExtentBytes);
    expect_sorted(workspace, 1, kAllOnes / 2);
    EXPECT_EQ(workspace.scratch().blocks(), extents == 8);
    EXPECT_EQ(workspace.scratch().traffic().stxxl_bytes > 0, extents == 8);
  }
}

TEST_F(RangeSortTest, TransfersGoToStxxlOnceTheyBlock) {
  Workspace workspace = make_workspace(2);
  workspace.shrink_buffers_to(64 * kKiB);
  make_items(30'000, 5000);
  EXPECT_FALSE(workspace.scratch().blocks());
  const FaultInjection slow_disk([&](std::string_view) {
    if (!workspace.scratch().blocks()) std::this_thread::sleep_for(std::chrono::milliseconds(8));
    return 0;
  });
  expect_sorted(workspace, 1, 5000);
  EXPECT_GT(workspace.scratch().traffic().stxxl_bytes, 0);
}

TEST_F(RangeSortTest, FailedRequestsAreErrors) {
  make_items(20'000, 100);
  for (const std::string_view failing : {"write", "read"}) {
    Workspace workspace({.memory = 64 * kMiB, .threads = 2, .direct_io = true}, directory.path());
    const FaultInjection fault(
        [&](std::string_view action) { return action == failing ? EIO : 0; });
    EXPECT_THROW(expect_sorted(workspace, 1, 7000), IoError);
    EXPECT_EQ(workspace.memory().available(), workspace.memory().capacity());
  }
}

TEST(RangeMinimumTest, PackedValuesEqualAScan) {
  std::mt19937_64 random(3);
  MemoryBudget budget(kMiB);
  std::vector<std::uint64_t> words(15'001);
  std::ranges::generate(words, random);
  const RangeMinimum::Values values{std::as_bytes(std::span(words)).data(), 40'000, 3};
  const RangeMinimum minimum(values, budget, 2);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t size = 1 + (random() % values.count >> random() % 16);
    const std::size_t begin = random() % (values.count - size + 1);
    std::uint64_t expected = kAllOnes;
    for (std::size_t at = begin; at < begin + size; ++at) expected = std::min(expected, values[at]);
    ASSERT_EQ(minimum(begin, begin + size), expected);
  }
}

}  // namespace
}  // namespace exsa
