#include "analysis/matches/genome_tally.h"

#include <algorithm>
#include <utility>

namespace exsa {

GenomeTally::GenomeTally(const IndexShape& shape, Workspace& workspace)
    : budget_(workspace.memory()),
      after_latest_(budget_, shape.genome_count(), shape.suffix_count),
      groups_(budget_, divide_up(workspace.buffer_bytes(kPageBytes), sizeof(Group))) {}

void GenomeTally::make_room() {
  const auto is_empty = [](const Group& group) { return group.genomes == 0; };
  size_ = std::remove_if(groups_.begin(), groups_.end(), is_empty) - groups_.begin();
  if (size_ <= groups_.size() / 2) return;
  Buffer<Group> larger(budget_, 2 * groups_.size());
  std::ranges::copy(groups_.first(size_), larger.begin());
  groups_ = std::move(larger);
}

}  // namespace exsa
