#include "search/lookup/visible_suffixes.h"

#include <algorithm>

namespace exsa {

ForwardStrand::ForwardStrand(const IndexShape& shape, MemoryBudget& budget)
    : block_bits_(std::max(4U, bits_for(shape.suffix_count >> 15))),
      next_visible_(budget, (shape.suffix_count >> block_bits_) + 2) {}

std::uint64_t VisibleSuffixes::count(Span ranks, std::uint64_t most) {
  if (!hides_some()) return std::min(ranks.size(), most);
  std::uint64_t count = 0;
  for (Rank rank = ranks.begin; count < most && (rank = next(rank, ranks.end).rank) < ranks.end;
       ++rank) {
    ++count;
  }
  return count;
}

VisibleSuffixes::Entry VisibleSuffixes::skip_hidden(Rank rank, Rank end) {
  const std::uint64_t block = rank >> only_->block_bits_;
  const Rank known = next_visible(block).load(std::memory_order_relaxed);
  const Rank block_end = (block + 1) << only_->block_bits_;
  rank = known > rank ? known : scan(rank + 1, std::min(end, block_end));
  if (rank == block_end && rank < end) rank = first_from_block(block + 1);
  return {rank, rank < end ? suffixes_[rank] : Position{0}};
}

Rank VisibleSuffixes::scan(Rank rank, Rank end) {
  while (rank < end && suffixes_[rank] >= visible_end_) ++rank;
  return rank;
}

Rank VisibleSuffixes::first_from_block(std::uint64_t first_block) {
  std::uint64_t block = first_block;
  Rank rank = 0;
  for (;; ++block) {
    rank = next_visible(block).load(std::memory_order_relaxed);
    if (rank != 0) break;
    const Rank block_end = (block + 1) << only_->block_bits_;
    rank = scan(block << only_->block_bits_, std::min<Rank>(suffixes_.size(), block_end));
    if (rank < block_end) break;
  }
  for (std::uint64_t passed = first_block; passed <= block; ++passed) {
    next_visible(passed).store(rank, std::memory_order_relaxed);
  }
  return rank;
}

}  // namespace exsa
