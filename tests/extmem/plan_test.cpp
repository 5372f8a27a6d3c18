#include "extmem/memory/plan.h"

#include <gmock/gmock.h>

#include <random>

#include "exsa/error.h"

namespace exsa::test {
namespace {

TEST(MemoryPlan, WeightsDivideWhatFixedNeedsAndFullOnesLeave) {
  constexpr MemoryNeed kSorter{"sorter", 3};
  constexpr MemoryNeed kCache{"cache", 1, 10, kAllOnes, true};
  constexpr MemoryNeed kQueue{"queue", 4, 0, 100};
  const MemoryPlan plan(1100, {kSorter, kCache, kQueue, thread_need("reader", 100)}, 2);
  EXPECT_EQ(plan.threads(), 2);
  EXPECT_EQ(plan[kQueue], 100);
  EXPECT_EQ(plan[kSorter], 600);
  EXPECT_EQ(plan[kCache], 100);
  EXPECT_THROW(plan[fixed_need("absent", 1)], std::logic_error);
}

TEST(MemoryPlan, ThreadsKeepWithinTheWeightOfTheirNeeds) {
  EXPECT_EQ(MemoryPlan(1000, {thread_need("table", 100), {"rest", 1}}, 64).threads(), 10);
  EXPECT_EQ(MemoryPlan(1000, {thread_need("table", 100, 3), {"rest", 1}}, 64).threads(), 7);
  EXPECT_EQ(MemoryPlan(1000, {thread_need("table", 2000)}, 64).threads(), 1);
}

TEST(MemoryPlan, EveryPlanThatCanFitDoesAndLeavesNothingUseful) {
  std::mt19937_64 random(22);
  constexpr std::array<std::string_view, 5> kNames{"a", "b", "c", "d", "e"};
  for (int round = 0; round < 5000; ++round) {
    MemoryNeeds needs;
    for (const std::string_view name : std::span(kNames).first(1 + random() % kNames.size())) {
      const std::uint64_t least = random() % 2 * (random() % 1000);
      needs.push_back({name, static_cast<unsigned>(random() % 4), least,
                       random() % 2 == 0 ? kAllOnes : least + random() % 5000, random() % 2 == 0});
    }
    const std::uint64_t bytes = least_memory(needs) + random() % 20'000;
    const MemoryPlan plan(bytes, needs, static_cast<unsigned>(1 + random() % 8));
    std::uint64_t total = 0;
    bool could_grow = false;
    for (const MemoryNeed& need : needs) {
      ASSERT_GE(plan[need], need.least) << round;
      ASSERT_LE(plan[need], need.most) << round;
      total += plan[need] * (need.is_per_thread ? plan.threads() : 1);
      could_grow |= need.weight > 0 && plan[need] < need.most;
    }
    ASSERT_LE(total, bytes) << round;
    // One more byte for each weight takes at most this, with the rounding for each thread.
    ASSERT_TRUE(!could_grow || bytes - total < needs.size() * (3 + 8)) << round;
  }
}

TEST(MemoryPlan, ARefusalNamesALimitUnderWhichThePlanFits) {
  const MemoryNeeds needs{fixed_need("first", 30 * kMiB), fixed_need("second", 300 * kMiB)};
  Workspace small({.memory = kMinimumMemory});
  std::string message;
  try {
    const MemoryLease first(small.memory(), MemoryPlan(small, needs).first());
  } catch (const UsageError& error) {
    message = error.what();
  }
  ASSERT_THAT(message, testing::HasSubstr("use Resources::memory = "));
  Workspace advised({.memory = std::stoul(message.substr(message.find("= ") + 2)) * kMiB});
  EXPECT_GE(advised.memory().available(), least_memory(needs));
}

#ifdef __SANITIZE_ADDRESS__
TEST(BufferDeathTest, TheSanitizerSeesAnAccessBeyondTheEnd) {
  MemoryBudget budget(kMiB);
  const Buffer<std::uint64_t> buffer(budget, 5);
  EXPECT_DEATH(*buffer.end() = 1, "use-after-poison");
  EXPECT_DEATH(buffer[100'000] = 1, "at <= size");
}
#endif

}  // namespace
}  // namespace exsa::test
