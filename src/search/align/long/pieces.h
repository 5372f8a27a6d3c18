#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "search/align/long/filler.h"
#include "search/align/long/preset.h"

namespace exsa {

/// An alignment within one chunk. It starts and ends with a match.
struct AlignedPiece {
  GridBox box;
  EditPath path;
  std::int64_t merit = 0;
  unsigned mapping_quality = 0;
  bool is_secondary = false;
};

/// The part of a path with the greatest merit. `begin` is where the steps start.
AlignedPiece best_piece_of(std::span<const CigarStep> steps, GridPoint begin,
                           const PathScores& scores);

/// Cuts a filled chain where its merit falls by more than the Z-drop, and around short inversions,
/// which it aligns. Pieces below the least merit are left out.
std::vector<AlignedPiece> split_path(const PlacedPath& filled, const LongPreset& preset,
                                     ChainFiller& filler, const TargetAxis& axis);

/// Moves each gap as far towards the start of the record as it goes without a change of score.
void left_align_gaps(AlignedPiece& piece, std::string_view query, TargetText& target);

}  // namespace exsa
