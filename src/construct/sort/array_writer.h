#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "construct/item_layout.h"
#include "construct/lcp/pair_file.h"
#include "construct/sort/branch_file.h"
#include "extmem/range_sort.h"
#include "index/manifest.h"
#include "text/packed_text.h"

namespace exsa {

/// In the LCP bytes of a build, any value from the key length up stands for one not yet known.
inline constexpr std::uint8_t kUnknownLcp = 0xff;

/// The entries of the prefix table that a range of items writes: those whose prefix, padded with
/// zeros, lies within its bounds. The last entry, which counts all suffixes, goes with the last
/// range.
Span prefix_cells(const Bounds& bounds, std::uint64_t prefix_bits);

/// Turns sorted ranges of suffix items into the suffix array, the prefix table and the LCP
/// values and branches that the keys show.
///
/// Neighbours with the same full key are "tied": their LCP is not known yet. If they also have the
/// same preceding letter, it is one less than the LCP of the position before. Otherwise it is
/// irreducible, and the two positions go to the list of neighbours to compare. The neighbour of a
/// range's first suffix is another thread's, so that suffix is listed as the pair (rank, rank).
///
/// I/O:    The arrays are written once, each range at its own place.
/// Memory: kMemory for each thread.
class ArrayWriter {
 public:
  static constexpr std::uint64_t kMemory =
      3 * IntegerWriter::kMemory + PairFile::Writer::kMemory + BranchFile::Writer::kMemory;

  /// The files may hold only the part of the arrays that starts at this rank and this cell.
  struct Origin {
    Rank rank = 0;
    std::uint64_t cell = 0;
  };

  ArrayWriter(const std::filesystem::path& directory, const IndexShape& shape,
              const ItemLayout& layout, PairFile& neighbours, MemoryBudget& budget);

  void write(const SortedRange& range, const Origin& origin);
  void close();

 private:
  IndexShape shape_;
  ItemLayout layout_;
  PairFile& neighbours_;
  MemoryBudget& budget_;
  File suffixes_;
  File lcp_;
  File prefixes_;
  std::optional<BranchFile> branches_;
};

}  // namespace exsa
