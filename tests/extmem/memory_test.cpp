#include "extmem/memory/budget.h"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <random>
#include <vector>

#include "exsa/error.h"
#include "util/bits.h"
#include "util/tasks.h"

namespace exsa {
namespace {

using Bytes = Buffer<std::uint8_t>;

bool holds_only(const Bytes& buffer, std::uint8_t value) {
  return std::ranges::all_of(buffer, [&](std::uint8_t byte) { return byte == value; });
}

// Under AddressSanitizer each buffer has a red zone, and so no pages are recycled.
#ifndef __SANITIZE_ADDRESS__
void use_and_free(MemoryBudget& budget, std::size_t bytes) {
  std::ranges::fill(Bytes(budget, bytes, Contents::any), 7);
}

TEST(MemoryTest, OnlyBuffersForAnyContentsAreRecycledAndOnlyIfTheBudgetIsToldTo) {
  MemoryBudget budget(4 * kMiB);
  use_and_free(budget, kMiB);
  EXPECT_TRUE(holds_only(Bytes(budget, kMiB, Contents::any), 0));

  budget.recycle_pages();
  use_and_free(budget, kMiB);
  EXPECT_EQ(budget.available(), 4 * kMiB);
  EXPECT_TRUE(holds_only(Bytes(budget, kMiB), 0));
  {
    const Bytes front(budget, kMiB / 4, Contents::any);
    const Bytes back(budget, kMiB / 2, Contents::any);
    EXPECT_TRUE(holds_only(front, 7) && holds_only(back, 7));
  }
  // The parts have grown together again.
  EXPECT_TRUE(holds_only(Bytes(budget, kMiB, Contents::any), 7));
}

TEST(MemoryTest, IdlePagesLeaveTheProcessAsTheBudgetIsLeased) {
  MemoryBudget budget(4 * kMiB);
  budget.recycle_pages();
  std::uint8_t* const pages = Bytes(budget, 3 * kMiB, Contents::any).data();
  const auto is_mapped = [&](std::size_t bytes) { return ::msync(pages, bytes, MS_ASYNC) == 0; };
  const MemoryLease beside(budget, kMiB);
  EXPECT_TRUE(is_mapped(3 * kMiB));
  const MemoryLease more(budget, 2 * kMiB);
  EXPECT_TRUE(is_mapped(kMiB));
  EXPECT_FALSE(is_mapped(kMiB + 1));
  EXPECT_THROW(Bytes(budget, 2 * kMiB, Contents::any), UsageError);
}
#endif

TEST(MemoryTest, RecycledBuffersOfManyThreadsNeverOverlap) {
  MemoryBudget budget(4 * kMiB);
  budget.recycle_pages();
  run_tasks(4, 400, [&](TaskQueue& tasks) {
    while (const auto task = tasks.next()) {
      std::mt19937_64 random(*task);
      std::vector<Bytes> held;
      while (held.size() < 4) {
        held.emplace_back(budget, random() % (40 * kKiB), Contents::any);
        std::ranges::fill(held.back(), static_cast<std::uint8_t>(4 * *task + held.size()));
      }
      for (std::size_t at = 0; at < held.size(); ++at) {
        EXPECT_TRUE(holds_only(held[at], static_cast<std::uint8_t>(4 * *task + at + 1)));
      }
    }
  });
  EXPECT_EQ(budget.available(), 4 * kMiB);
}

TEST(ThreadPoolTest, EachRoundDoesEachTaskOnceAlsoAfterAFailedOne) {
  ThreadPool pool(6);
  for (std::uint64_t count = 0; count < 200; ++count) {
    std::vector<std::atomic<int>> done(count);
    pool.run(count, [&](TaskQueue& tasks) {
      while (const auto task = tasks.next()) ++done[*task];
    });
    for (const std::atomic<int>& times : done) EXPECT_EQ(times, 1);
    EXPECT_THROW(pool.run(1 + count, [](TaskQueue&) { throw IoError("no"); }), IoError);
  }
}

TEST(ThreadPoolTest, AllOfItsThreadsWorkAtOnceInEachRound) {
  ThreadPool pool(4);
  for (int round = 0; round < 20; ++round) {
    std::atomic<int> arrived = 0;
    pool.run(4, [&](TaskQueue& tasks) {
      while (tasks.next()) {
        for (++arrived; arrived < 4;) std::this_thread::yield();
      }
    });
    EXPECT_EQ(arrived, 4);
  }
}

}  // namespace
}  // namespace exsa
