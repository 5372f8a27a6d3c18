#include "analysis/extensions/range_minimum.h"

#include <algorithm>

#include "util/bits.h"

namespace exsa {

RangeMinimum::RangeMinimum(std::span<const std::uint64_t> values, MemoryBudget& budget)
    : values_(values),
      blocks_(values.size() / kBlock),
      table_(budget, blocks_ * bits_for(blocks_)) {
  for (std::size_t block = 0; block < blocks_; ++block) {
    table_[block] = scan(block * kBlock, (block + 1) * kBlock);
  }
  std::uint64_t* row = table_.data();
  for (std::size_t half = 1; 2 * half <= blocks_; half *= 2, row += blocks_) {
    for (std::size_t block = 0; block + 2 * half <= blocks_; ++block) {
      row[blocks_ + block] = std::min(row[block], row[block + half]);
    }
  }
}

std::uint64_t RangeMinimum::operator()(std::size_t begin, std::size_t end) const {
  const std::size_t first = divide_up(begin, kBlock);
  const std::size_t last = end / kBlock;
  if (first >= last) return scan(begin, end);
  const unsigned level = bits_for(last - first) - 1;
  const std::uint64_t* row = &table_[level * blocks_];
  return std::min({scan(begin, first * kBlock), row[first], row[last - (std::size_t{1} << level)],
                   scan(last * kBlock, end)});
}

std::uint64_t RangeMinimum::scan(std::size_t begin, std::size_t end) const {
  std::uint64_t minimum = kAllOnes;
  for (std::size_t at = begin; at < end; ++at) minimum = std::min(minimum, values_[at]);
  return minimum;
}

}  // namespace exsa
