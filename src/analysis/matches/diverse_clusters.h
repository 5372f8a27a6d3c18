#pragma once

#include <cstdint>
#include <optional>

#include "analysis/scan/pieces.h"
#include "extmem/containers/spool.h"

namespace exsa {

/// The parts of the suffix array in which a maximal match can lie.
///
/// A cluster is left-diverse (Gusfield, 1997) unless all its suffixes follow one letter, and only
/// then can any of its strings be maximal. Among related genomes few are: those just behind a
/// difference. They are found without the text. If all suffixes that start with W follow a c, then
/// the cluster of cW is as large as that of W, and its first suffix starts one position earlier.
/// The converse holds too, so sorting the clusters by their first positions shows which to drop.
///
/// Where a sample of the LCP array shows that this would not pay, nothing is dropped.
///
/// I/O:    One read of the arrays, and a sort of 16 bytes for each cluster.
/// Memory: All that is left while it is made, and WordSpool::kMemory during a scan.
class DiverseClusters {
 public:
  /// For clusters of `least_size` or more suffixes, at `depth` or deeper.
  DiverseClusters(const StoredIndex& index, Workspace& workspace, std::uint64_t depth,
                  std::uint64_t least_size, const Progress& progress);

  std::uint64_t depth() const { return depth_; }

  /// As `scan_pieces` for the ranks from `first` on, but the pieces need not tile them.
  void scan(Rank first, unsigned threads, const Progress& progress, const ScanWorker& worker) const;

 private:
  const StoredIndex& index_;
  Workspace& workspace_;
  std::uint64_t depth_;
  std::optional<Spool<Span>> clusters_;  ///< In ascending order; none if nothing is dropped.
};

}  // namespace exsa
