#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "construct/lcp/pair_file.h"
#include "extmem/buckets.h"
#include "text/packed_text.h"

namespace exsa {

/// The irreducible LCP values of a text, in segments of positions. Each is kept as the end of its
/// match: position + LCP. Any other value is one less than that of the position before, so it has
/// the same end. If position 100 is irreducible with an LCP of 50, its end is 150, and the LCP at
/// position 107 is 150 - 107.
///
/// Ends and values alike have the branch in their low `branch_bits`.
class MatchEndTable {
 public:
  /// Holds one segment at a time.
  class Segment {
   public:
    Segment(MatchEndTable& table, MemoryBudget& budget);

    /// Each segment can be loaded once.
    void load(std::size_t segment);

    /// The LCP values of tied positions, given as offsets in the segment.
    void look_up(std::span<const std::uint32_t> offsets, std::span<std::uint64_t> lcp) const;

    struct Word {
      std::uint64_t irreducible;  ///< One bit for each of 64 positions.
      std::uint64_t count_before;
    };

   private:
    MatchEndTable& table_;
    Position begin_ = 0;
    Buffer<Word> words_;
    Buffer<std::uint64_t> ends_;
  };

  static constexpr unsigned kMostSegmentBits = 24;

  /// The most that a Segment holds, if the whole table has this many values.
  static constexpr std::uint64_t loaded_bytes(unsigned segment_bits, std::uint64_t values) {
    const std::uint64_t positions = std::uint64_t{1} << segment_bits;
    return positions / 4 + sizeof(Position) * std::min(positions, values) + 2 * kPageBytes;
  }

  /// I/O: one read of `match_ends`, and 8 bytes written and read for each. `memory` is held only
  /// here.
  MatchEndTable(const PairFile& match_ends, std::uint64_t text_length, unsigned segment_bits,
                unsigned branch_bits, Workspace& workspace, std::uint64_t memory);

 private:
  unsigned segment_bits_;
  unsigned branch_bits_;
  Buckets entries_;
  Buffer<Position> ends_before_;  ///< For each segment, the last end of the segments before it.
};

}  // namespace exsa
