#include "extmem/containers/spill_stack.h"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <vector>

#include "support/temporary_directory.h"

namespace exsa {
namespace {

/// Its size does not divide a page.
using Triple = std::array<std::uint64_t, 3>;

class SpillStackTest : public testing::Test {
 protected:
  test::TemporaryDirectory directory;
  Workspace workspace{{.memory = 32 * kMiB, .direct_io = true}, directory.path()};
};

TEST_F(SpillStackTest, ShallowStackTouchesNoDisk) {
  SpillStack<Triple> stack(workspace);
  for (std::uint64_t item = 0; item < 5000; ++item) stack.push({item});
  EXPECT_EQ(stack.size(), 5000);
  EXPECT_EQ(workspace.scratch().size(), 0);
}

TEST_F(SpillStackTest, DeepStackBehavesAsAVector) {
  workspace.shrink_buffers_to(8 * kKiB);
  SpillStack<Triple> stack(workspace);
  std::vector<Triple> expected;
  std::mt19937_64 random(1);
  for (int round = 0; round < 60; ++round) {
    const std::size_t depth = round % 10 == 9 ? 0 : random() % 2000;
    while (expected.size() < depth) stack.push(expected.emplace_back(Triple{random(), 0, depth}));
    for (; expected.size() > depth; expected.pop_back()) {
      stack.top()[1] = ++expected.back()[1];
      ASSERT_EQ(stack.pop(), expected.back());
    }
    ASSERT_EQ(stack.size(), depth);
    ASSERT_EQ(stack.empty(), depth == 0);
  }
  EXPECT_GT(workspace.scratch().size(), 0);
}

}  // namespace
}  // namespace exsa
