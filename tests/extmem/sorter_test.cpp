#include "extmem/merge/sorter.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <ostream>
#include <random>
#include <thread>
#include <tuple>
#include <vector>

#include "extmem/containers/spool.h"
#include "extmem/distribute/scatter.h"
#include "io/file/disk_space.h"
#include "io/file/fault_injection.h"
#include "support/same_items.h"
#include "support/temporary_directory.h"

namespace exsa {
namespace {

struct Quartet {
  std::uint64_t first, second, third, fourth;
  bool operator==(const Quartet&) const = default;
  auto fields() const { return std::tie(first, second, third, fourth); }
  friend std::ostream& operator<<(std::ostream& stream, const Quartet& item) {
    return stream << testing::PrintToString(item.fields());
  }
};

/// Many fields are zero or all ones, so that items tie and meet STXXL's sentinels.
std::vector<Quartet> random_quartets(std::size_t count, unsigned bits) {
  std::mt19937_64 random(count + bits);
  const auto field = [&] {
    const std::uint64_t kind = random() % 3;
    return (kind == 0 ? 0 : kind == 1 ? kAllOnes : random()) & low_bits(bits);
  };
  std::vector<Quartet> items(count);
  for (Quartet& item : items) item = {field(), field(), field(), field()};
  return items;
}

template <class Stream>
std::vector<Quartet> collect(Stream&& stream) {
  std::vector<Quartet> items;
  for (; !stream.empty(); ++stream) items.push_back(*stream);
  return items;
}

class ExternalMemoryTest : public testing::Test {
 protected:
  void expect_sorted(std::size_t count, unsigned bits, std::uint64_t memory) {
    SCOPED_TRACE(testing::Message() << count << " items of 4 x " << bits << " bits");
    std::vector<Quartet> items = random_quartets(count, bits);
    Sorter<Quartet> sorter(workspace, memory, {bits, bits, bits, bits});
    for (const Quartet& item : items) sorter.push(item);
    sorter.sort();
    std::ranges::sort(items, {}, &Quartet::fields);
    EXPECT_TRUE(test::same_items(collect(sorter), items));
    EXPECT_EQ(workspace.memory().available(), workspace.memory().capacity());
  }

  test::TemporaryDirectory directory;
  Workspace workspace{{.memory = 32 * kMiB, .threads = 2, .direct_io = true}, directory.path()};
};

TEST_F(ExternalMemoryTest, SorterThatFitsInMemoryTouchesNoDisk) {
  for (const unsigned bits : {16, 32, 41}) expect_sorted(40000, bits, 4 * kMiB);
  EXPECT_EQ(workspace.scratch().size(), 0);
}

TEST_F(ExternalMemoryTest, SorterMergesInSeveralPassesAtEveryWidth) {
  workspace.shrink_buffers_to(8 * kKiB);
  for (const unsigned bits : {3, 16, 32, 41, 64}) {
    for (const std::size_t count : {0, 1, 511, 512, 513, 1024, 1025, 12000}) {
      expect_sorted(count, bits, count % 2 == 0 ? 4 * kMiB : 0);
    }
  }

  // One merge would write each item of 32 bytes once, in runs with a few pages of tables.
  const std::uint64_t before = io_volume().written;
  expect_sorted(12000, 64, 0);
  EXPECT_GT(io_volume().written - before, 3 * 32 * 12000);
}

TEST(SorterTest, ObserverCanStopALongSort) {
  struct Stopper : Observer {
    void on_progress(std::string_view phase, double done) override {
      last = {std::string(phase), done};
    }
    bool wants_to_stop() override { return std::exchange(has_heard, true); }
    std::pair<std::string, double> last;
    bool has_heard = false;
  } stopper;
  const test::TemporaryDirectory directory;
  Workspace workspace({.memory = 32 * kMiB, .observer = &stopper}, directory.path());
  workspace.shrink_buffers_to(4 * kKiB);
  IntegerSorter sorter(workspace, 0, 1);
  for (std::uint64_t item = 0; item < 2000; ++item) *sorter.append() = item;
  workspace.monitor().report("sorting", 0.25);
  stopper.last = {};
  std::this_thread::sleep_for(std::chrono::milliseconds(60));
  EXPECT_THROW(sorter.sort(), CancelledError);
  EXPECT_EQ(stopper.last, std::pair(std::string("sorting"), 0.25));
}

TEST(SorterTest, SixteenThreadsSortEachRun) {
  const test::TemporaryDirectory directory;
  Workspace workspace({.memory = 128 * kMiB, .threads = 16}, directory.path());
  ASSERT_EQ(workspace.threads(), 16);
  // Runs this long are halved four times.
  constexpr std::uint64_t kCount = 1'000'003;
  struct Number {
    std::uint64_t value;
  };
  Sorter<Number> sorter(workspace, 5 * kMiB, {64});
  for (std::uint64_t step = 0; step < kCount; ++step) sorter.push({step * 7919 % kCount});
  EXPECT_GT(workspace.scratch().size(), 0);
  std::uint64_t in_place = 0;
  for (sorter.sort(); !sorter.empty() && sorter->value == in_place; ++sorter) ++in_place;
  EXPECT_EQ(in_place, kCount);
}

/// Restores TMPDIR after a test.
class ScratchPlaceTest : public testing::Test, public Observer {
 public:
  ScratchPlaceTest() {
    if (const char* value = std::getenv("TMPDIR")) inherited_ = value;
  }
  ~ScratchPlaceTest() override {
    ::unsetenv("TMPDIR");
    if (!inherited_.empty()) ::setenv("TMPDIR", inherited_.c_str(), 1);
  }

 protected:
  void SetUp() override {
    if (!is_in_memory(kTmpfs) || is_in_memory(disk.path()))
      GTEST_SKIP() << "needs tmpfs and a disk";
  }
  void on_warning(std::string_view message) override { warnings.emplace_back(message); }

  static constexpr const char* kTmpfs = "/dev/shm";
  test::TemporaryDirectory disk;
  std::vector<std::string> warnings;

 private:
  std::string inherited_;
};

TEST_F(ScratchPlaceTest, DiskIsPreferredToTmpfs) {
  ::unsetenv("TMPDIR");
  EXPECT_EQ(default_scratch_directory(kTmpfs, disk.path()), disk.path());
  EXPECT_EQ(default_scratch_directory(disk.path(), kTmpfs), disk.path());
  EXPECT_EQ(default_scratch_directory(kTmpfs, disk / "missing"), kTmpfs);
}

TEST_F(ScratchPlaceTest, TmpfsGetsOneWarningWhenItIsFirstUsed) {
  ::setenv("TMPDIR", kTmpfs, 1);
  Workspace named({.memory = 32 * kMiB, .scratch_directories = {kTmpfs}, .observer = this});
  named.scratch().make_file(1);
  Workspace workspace({.memory = 32 * kMiB, .observer = this});
  EXPECT_TRUE(warnings.empty());
  workspace.scratch().make_file(1);
  workspace.scratch().make_file(1);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_TRUE(warnings[0].starts_with("/dev/shm: this directory is held in memory"));
}

TEST_F(ExternalMemoryTest, SorterReportsEachFailedTransfer) {
  workspace.shrink_buffers_to(4 * kKiB);
  for (int failing = 0;; ++failing) {
    int calls = 0;
    const FaultInjection fault([&](std::string_view action) {
      return action != "write directly" && calls++ == failing ? ENOSPC : 0;
    });
    try {
      expect_sorted(2000, 16, 0);
    } catch (const DiskFullError& error) {
      EXPECT_NE(std::string(error.what()).find(directory.path()), std::string::npos);
      continue;
    }
    EXPECT_EQ(calls, failing);
    EXPECT_GT(failing, 10);
    break;
  }
}

TEST_F(ExternalMemoryTest, ScratchFallsBackWhenDirectWritesAreRefused) {
  const FaultInjection fault(
      [](std::string_view action) { return action == "write directly" ? EINVAL : 0; });
  const File file = File::temporary(directory.path(), true);
  file.write(1, std::as_bytes(std::span("odd")));
  EXPECT_EQ(file.size(), 5);
  EXPECT_TRUE(std::filesystem::is_empty(directory.path()));
}

TEST_F(ExternalMemoryTest, ScratchObeysItsQuota) {
  workspace.shrink_buffers_to(8 * kKiB);
  workspace.scratch().set_quota(1536 * kKiB);
  EXPECT_THROW(expect_sorted(20000, 32, 0), ScratchQuotaError);
  EXPECT_LE(workspace.scratch().size(), 1536 * kKiB);

  // A spool writes on STXXL's threads.
  const auto fill_spool = [&] {
    Spool<Quartet> spool(workspace, {64, 64, 64, 64});
    for (const Quartet& item : random_quartets(60000, 64)) spool.push(item);
    spool.finish();
  };
  EXPECT_THROW(fill_spool(), ScratchQuotaError);
  EXPECT_EQ(workspace.scratch().room(), 1536 * kKiB);
  expect_sorted(1025, 16, 0);
}

TEST_F(ExternalMemoryTest, SpoolReturnsAnyRangeAgainAndAgain) {
  for (const std::size_t count : {3, 1024, 1025, 16384, 30001}) {
    const std::vector<Quartet> items = random_quartets(count, 41);
    Spool<Quartet> spool(workspace, {41, 41, 41, 41});
    for (const Quartet& item : items) spool.push(item);
    spool.finish();
    EXPECT_TRUE(test::same_items(collect(Spool<Quartet>::Reader(spool)), items));
    EXPECT_TRUE(test::same_items(collect(Spool<Quartet>::Reader(spool, count / 2, count - 1)),
                                 std::vector(&items[count / 2], &items[count - 1])));
  }
}

TEST_F(ExternalMemoryTest, ScatterPlacesValuesAndLeavesGaps) {
  workspace.shrink_buffers_to(8 * kKiB);
  std::vector<std::uint64_t> expected(10007, Scatter::kUnset);
  Scatter scatter(workspace, expected.size());
  for (const std::uint64_t start : {0, 4000}) {
    Scatter::Writer writer(scatter, scatter.writer_memory());
    for (std::uint64_t step = start; step < start + 4000; ++step) {
      const std::uint64_t index = step * 7919 % expected.size();
      expected[index] = low_bits(Scatter::kValueBits) - step;
      writer.assign(index, expected[index]);
    }
    writer.finish();
  }
  std::vector<std::uint64_t> actual;
  scatter.drain(Scatter::Order::ascending, [&](std::uint64_t first, auto values) {
    EXPECT_EQ(first, actual.size());
    actual.insert(actual.end(), values.begin(), values.end());
  });
  EXPECT_TRUE(test::same_items(actual, expected));
}

TEST_F(ExternalMemoryTest, BudgetRefusesMoreThanItHas) {
  const Buffer<char> most(workspace.memory(), workspace.memory().available() - 10);
  EXPECT_THROW(Buffer<char>(workspace.memory(), 11), UsageError);
  EXPECT_EQ(workspace.memory().available(), 10);
  EXPECT_THROW(Workspace({.memory = 31 * kMiB}), UsageError);
}

}  // namespace
}  // namespace exsa
