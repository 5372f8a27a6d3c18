#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "extmem/scatter.h"
#include "extmem/scratch_stream.h"
#include "index/manifest.h"

namespace exsa {

/// Two k-mers that differ in no more than `mismatches` letters share a *seed*: a run of at least
/// k / (mismatches + 1) letters. A *copy* is an occurrence of a seed with its flanks, as words:
///
///     position   letters of the flanks   left, right, left, right ...
///                before a break          each from the seed outwards, and from the low bits up
struct FlankShape {
  static constexpr std::size_t kHeadWords = 2;

  FlankShape(std::uint64_t kmer_length, unsigned most_mismatches)
      : k(kmer_length), mismatches(most_mismatches), seed(k / (mismatches + 1)), spare(k - seed) {}

  /// A flank reaches one letter further than any k-mer around the seed does.
  std::uint64_t flank() const { return spare + 1; }
  std::size_t flank_words() const { return divide_up(flank(), 32); }
  std::size_t copy_words() const { return kHeadWords + 2 * flank_words(); }
  static std::uint64_t pack_lengths(std::uint64_t left, std::uint64_t right) {
    return right << 32 | left;
  }

  std::uint64_t k;
  unsigned mismatches;
  std::uint64_t seed;
  std::uint64_t spare;  ///< The letters of a k-mer beside its seed.
};

/// Compares the copies of one seed after another, and gives a Scatter the *steps* of the track: by
/// how much the number of other occurrences at a position exceeds that at the position before.
///
/// Slide two k-mers along the text side by side. They become alike only as a mismatch or a break
/// drops out on the left, and then the first seed that they share follows one too. So the steps up
/// come from the pairs of copies that differ just left of the seed, and the steps down from those
/// that differ just right of it. No other pairs are compared, so long exact repeats cost no more
/// than their copies. On two strands, a step down is the mirror image of a step up.
///
/// I/O:    None, but for a seed with thousands of copies. Those are joined block by block.
/// Memory: `memory(shape)`, and that of a Scatter::Writer.
class FlankJoin {
 public:
  /// `pulse` is called often during a long join.
  FlankJoin(const FlankShape& shape, const IndexShape& index, Workspace& workspace, Scatter& steps,
            std::function<void()> pulse);

  static std::uint64_t memory(const FlankShape& shape);

  /// The words are changed.
  void add(std::span<std::uint64_t> copy);
  /// Compares the copies that were added, and forgets them.
  void join();
  void finish() { steps_.finish(); }

 private:
  /// A side has a list for each base beside the seed, and the last for a break there.
  static constexpr std::size_t kListsPerSide = 5;

  void add_to_side(unsigned side, std::span<const std::uint64_t> copy);
  void join_lists(unsigned side, ScratchStream& own, ScratchStream& others);
  void hand_over(unsigned side, Position position, std::size_t count);

  FlankShape shape_;
  IndexShape index_;
  Scatter::Writer steps_;
  std::function<void()> pulse_;
  std::vector<ScratchStream> lists_;  ///< The left side's, and unless mirrored the right side's.
  Buffer<std::uint64_t> own_block_;
  Buffer<std::uint64_t> other_block_;
  Buffer<std::uint32_t> tally_;    ///< For each number of letters from the seed to a k-mer's end.
  Buffer<std::uint32_t> tallied_;  ///< The places of the tally that are not zero.
};

}  // namespace exsa
