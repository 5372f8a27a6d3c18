#include "extmem/containers/range_minimum.h"

#include <algorithm>

#include "util/tasks.h"

namespace exsa {
namespace {

std::uint64_t least_between(const RangeMinimum::Values values, std::size_t begin, std::size_t end) {
  std::uint64_t minimum = kAllOnes;
  for (std::size_t at = begin; at < end; ++at) minimum = std::min(minimum, values[at]);
  return minimum;
}

}  // namespace

RangeMinimum::RangeMinimum(Values values, MemoryBudget& budget, unsigned threads)
    : minima_(budget, bytes_for_minima(values.count) / sizeof(std::uint64_t), Contents::any),
      levels_{values} {
  constexpr std::size_t kBlocksPerTask = 8192;
  for (std::uint64_t* minima = minima_.data(); levels_.back().count >= kBlock;) {
    const Values below = levels_.back();
    const std::size_t count = below.count / kBlock;
    run_tasks(threads, divide_up(count, kBlocksPerTask), [&](TaskQueue& tasks) {
      while (const auto task = tasks.next()) {
        const std::size_t end = std::min(count, (*task + 1) * kBlocksPerTask);
        for (std::size_t block = *task * kBlocksPerTask; block < end; ++block) {
          minima[block] = least_between(below, block * kBlock, (block + 1) * kBlock);
        }
      }
    });
    levels_.push_back({reinterpret_cast<const std::byte*>(minima), count, sizeof *minima});
    minima += count;
  }
}

std::uint64_t RangeMinimum::operator()(std::size_t begin, std::size_t end) const {
  std::uint64_t minimum = kAllOnes;
  for (const Values* level = levels_.data();; ++level) {
    const std::size_t first_block = divide_up(begin, kBlock);
    const std::size_t end_block = end / kBlock;
    if (first_block >= end_block) return std::min(minimum, least_between(*level, begin, end));
    minimum = std::min({minimum, least_between(*level, begin, first_block * kBlock),
                        least_between(*level, end_block * kBlock, end)});
    begin = first_block;
    end = end_block;
  }
}

}  // namespace exsa
