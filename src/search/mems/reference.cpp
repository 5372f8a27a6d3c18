#include "search/mems/reference.h"

#include <algorithm>
#include <atomic>

namespace exsa {

Reference::Reference(const StoredIndex& index, Strands strands, Workspace& workspace)
    : index_(index),
      visible_end_(strands == Strands::all ? index.shape().text_length
                                           : index.shape().forward_length()),
      block_bits_(std::max(4U, bits_for(index.shape().suffix_count >> 15))),
      next_visible_(workspace.memory(), (index.shape().suffix_count >> block_bits_) + 2) {}

void Reference::map_for(std::uint64_t query_positions, Workspace& workspace) {
  // Searching for one position through the cache costs about as much as mapping this many bytes.
  constexpr std::uint64_t kBytesPerPosition = 1024;
  const std::uint64_t spare = 6 * kMiB + workspace.threads() * 2 * kMiB;
  const auto map = [&](const std::vector<Part>& parts) {
    if (is_mapped(parts[0])) return true;
    return index_.file(parts[0]).size() / kBytesPerPosition <= query_positions &&
           index_.try_map(parts, workspace, spare);
  };
  if (map({Part::text, Part::breaks, Part::break_directory})) map({Part::sa, Part::prefixes});
}

VisibleSuffixes::Entry VisibleSuffixes::skip_hidden(Rank rank, Rank end) {
  const std::uint64_t block = rank >> reference_.block_bits_;
  const Rank known =
      std::atomic_ref(reference_.next_visible_[block]).load(std::memory_order_relaxed);
  const Rank block_end = (block + 1) << reference_.block_bits_;
  rank = known > rank ? known : scan(rank + 1, std::min(end, block_end));
  if (rank == block_end && rank < end) rank = first_from_block(block + 1);
  return {rank, rank < end ? suffixes_[rank] : Position{0}};
}

Rank VisibleSuffixes::scan(Rank rank, Rank end) {
  while (rank < end && suffixes_[rank] >= reference_.visible_end_) ++rank;
  return rank;
}

Rank VisibleSuffixes::first_from_block(std::uint64_t first_block) {
  const Rank count = reference_.index_.shape().suffix_count;
  std::uint64_t block = first_block;
  Rank rank = 0;
  for (;; ++block) {
    rank = std::atomic_ref(reference_.next_visible_[block]).load(std::memory_order_relaxed);
    if (rank != 0) break;
    const Rank block_end = (block + 1) << reference_.block_bits_;
    rank = scan(block << reference_.block_bits_, std::min(count, block_end));
    if (rank < block_end) break;
  }
  for (std::uint64_t passed = first_block; passed <= block; ++passed) {
    std::atomic_ref(reference_.next_visible_[passed]).store(rank, std::memory_order_relaxed);
  }
  return rank;
}

}  // namespace exsa
