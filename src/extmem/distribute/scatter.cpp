#include "extmem/distribute/scatter.h"

#include <algorithm>
#include <cmath>
#include "extmem/memory/plan.h"

namespace exsa {
namespace {

/// The top bit of an item stays clear, which tells it from padding.
constexpr unsigned kMostSegmentBits = 63 - Scatter::kValueBits;

unsigned choose_segment_bits(Workspace& workspace, std::uint64_t size) {
  const MemoryPlan plan(
      workspace, {{.name = "a segment", .weight = 3, .is_per_thread = true}, {"the visitor", 1}});
  const std::uint64_t share = subtract_or_zero(plan.first(), BucketBlocks::kMemory);
  const unsigned affordable = bits_for(workspace.buffer_bytes(share) / sizeof(std::uint64_t)) - 1;
  // Few segments keep the writers small, but each thread needs some.
  const unsigned balanced = std::max(16U, bits_for(size / (workspace.threads() + 2) / 4));
  return std::min({affordable, balanced, kMostSegmentBits});
}

}  // namespace

Scatter::Scatter(Workspace& workspace, std::uint64_t size)
    : workspace_(workspace),
      size_(size),
      segment_bits_(choose_segment_bits(workspace, size)),
      segments_(workspace, divide_up(size, std::uint64_t{1} << segment_bits_)) {}

std::uint64_t Scatter::least_thread_memory(std::uint64_t size) {
  // With M bytes a thread, a segment has at least 3M/8 bytes: it may take 3/4, and its size is
  // rounded down to a power of two. A Writer needs a page for each of the size * 8 / (3M/8)
  // segments, and should take at most M/4. Solving that for M gives a square root.
  constexpr double kBytesPerEntry = 8.0 / 3 * sizeof(std::uint64_t);
  const auto balanced = static_cast<std::uint64_t>(
      std::sqrt(static_cast<double>(size) * kBytesPerEntry * 4 * kPageBytes));
  return std::max(balanced, (size >> kMostSegmentBits) * 4 * kPageBytes);
}

std::uint64_t Scatter::writer_memory() const {
  const std::uint64_t blocks = segments_.count() + BucketWriter::kSpareBlocks;
  // Blocks that are filled fewer than eight times cost more in fresh pages than they save in calls.
  const std::uint64_t useful = size_ / workspace_.threads();
  const MemoryPlan plan(
      workspace_.memory().capacity() / workspace_.threads(),
      {{"a writer", 1, blocks * kPageBytes, std::min(useful, blocks * 128 * kKiB)},
       {"the sort that feeds it", 5}});
  return plan.first();
}

void Scatter::drain(Order order, const Visitor& visit, Combine combine) {
  const bool adds = combine == Combine::add;
  run_tasks(workspace_.threads(), segments_.count(), [&](TaskQueue& tasks) {
    const Buffer<std::uint64_t> array(workspace_.memory(), std::uint64_t{1} << segment_bits_,
                                      Contents::any);
    BucketBlocks blocks(workspace_.memory());
    while (const auto segment = tasks.next()) {
      const std::uint64_t first = *segment << segment_bits_;
      const std::span values = array.first(std::min(array.size(), size_ - first));
      std::ranges::fill(values, adds ? 0 : kUnset);
      blocks.for_each<std::uint64_t>(segments_, *segment, [=](std::uint64_t item) {
        std::uint64_t& value = values[item >> kValueBits];
        value = (adds ? value : 0) + (item & kValueMask);
      });
      if (order == Order::any) {
        visit(first, values);
      } else {
        tasks.in_order(*segment, [&] { visit(first, values); });
      }
    }
  });
}

}  // namespace exsa
