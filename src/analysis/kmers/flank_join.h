#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "analysis/kmers/copy_groups.h"
#include "extmem/containers/scratch_stream.h"
#include "extmem/distribute/scatter.h"
#include "index/manifest.h"

namespace exsa {

/// Compares the copies of one seed after another, and gives a Scatter the *steps* of the track: by
/// how much the number of other occurrences at a position exceeds that at the position before.
///
/// Slide two k-mers along the text side by side. They become alike only as a mismatch or a break
/// drops out on the left, and then the first seed that they share follows one too. So the steps up
/// come from the pairs of copies that differ just left of the seed, and the steps down from those
/// that differ just right of it. No other pairs are compared, so long exact repeats cost no more
/// than their copies. On two strands, a step down is the mirror image of a step up.
///
/// Copies with equal flanks are compared once, as a group that weighs as much as all of them.
///
/// I/O:    None, but for a seed with thousands of copies. Those are joined block by block.
/// Memory: `memory(shape)`, `group_memory`, and that of a Scatter::Writer.
class FlankJoin {
 public:
  /// `pulse` is called often during a long join.
  FlankJoin(const FlankShape& shape, const IndexShape& index, Workspace& workspace, Scatter& steps,
            std::uint64_t group_memory, std::function<void()> pulse);
  FlankJoin(const FlankJoin&) = delete;
  FlankJoin& operator=(const FlankJoin&) = delete;

  static std::uint64_t memory(const FlankShape& shape);

  /// Takes one of a seed's `copy_count` copies. The words are changed.
  void add(std::span<std::uint64_t> copy, std::uint64_t copy_count) {
    copy_count < kCopiesWorthMerging ? add_group(copy) : groups_.add(copy);
  }
  /// Compares the copies that were added, and forgets them.
  void join();
  /// Instead only counts the comparisons that `join` would make, and forgets the copies.
  double count_comparisons();
  void finish() { steps_.finish(); }

 private:
  /// A side has a list for each base beside the seed, and the last for a break there.
  static constexpr std::size_t kListsPerSide = 5;
  /// Comparing fewer copies pair by pair takes less time than sorting them.
  static constexpr std::uint64_t kCopiesWorthMerging = 64;

  void add_group(std::span<std::uint64_t> group);
  void add_to_side(unsigned side, std::span<const std::uint64_t> group);
  template <class Visitor>
  void drain_lists(Visitor&& visit);
  void join_lists(unsigned side, ScratchStream& own, std::span<ScratchStream* const> differing);
  void hand_over(unsigned side, std::uint64_t handle, std::size_t row);

  FlankShape shape_;
  IndexShape index_;
  Scatter::Writer steps_;
  std::function<void()> pulse_;
  CopyGroups groups_;
  std::vector<ScratchStream> lists_;  ///< The left side's, and unless mirrored the right side's.
  Buffer<std::uint64_t> own_block_;
  Buffer<std::uint64_t> other_block_;
  // These have a row for each group in `own_block_`.
  Buffer<std::uint64_t> tallies_;  ///< For each number of letters from the seed to a k-mer's end.
  Buffer<std::uint32_t> tallied_;  ///< The places of the tally that are not zero,
  Buffer<std::uint32_t> tallied_counts_;  ///< and how many those are.
};

}  // namespace exsa
