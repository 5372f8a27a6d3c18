#pragma once

#include <cstdint>

#include "construct/lcp/pair_file.h"
#include "construct/sample/ranked_sample.h"
#include "util/progress.h"

namespace exsa {

/// What a build that looks for followers learns of its samples in sorted order. A sample "follows"
/// the one before it if they have the same key, and before that the same letters as far back as a
/// position can lie from its pick. Then each suffix that picks it comes right after its twin.
struct RunFiles {
  RunFiles(File heads_file, File positions_file, unsigned position_bytes)
      : heads(std::move(heads_file), position_bytes), positions(std::move(positions_file)) {}

  void close() {
    heads.close();
    positions.close();
  }

  /// The position of each sample that follows none, and the length of the run that it begins.
  PairFile heads;
  /// The position of each sample, by rank.
  File positions;
};

struct NeighbourJob {
  const RankedSample& sample;
  std::uint64_t tied_count;
  std::uint64_t pass_items;
  DataFile key_lcps;
  PairFile& irreducible;
  RunFiles* runs;  ///< May be null.
};

/// Brings each sample that shares its key together with the one before it in sorted order.
///
/// If the samples before those two in the text are as far away, with the same letters between, they
/// are neighbours too, and their match ends at the same place. Otherwise the LCP value is
/// irreducible, and the two positions go to `irreducible`.
///
/// A run ends before each rank that ItemLayout::kLongestRun divides.
///
/// I/O:    A scan of the text, and a sort of 16 bytes for each such sample; for all, with `runs`.
/// Memory: All that the budget has left.
void find_sample_neighbours(const NeighbourJob& job, Workspace& workspace,
                            const Progress& progress);

}  // namespace exsa
