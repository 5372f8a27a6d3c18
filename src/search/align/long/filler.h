#pragma once

#include <string>
#include <string_view>

#include "search/align/long/chainer.h"
#include "search/align/long/tile_aligner.h"

namespace exsa {

/// A path with its place in the grid.
struct PlacedPath {
  GridBox box;
  EditPath path;
};

/// Turns chains into alignments base by base.
class ChainFiller {
 public:
  ChainFiller(const PathScores& scores, TargetText& target)
      : scores_(scores), target_(target), tiles_(scores) {}

  /// Its letters that are no bases must equal no letter of the target.
  void set_query(std::string_view query) { query_ = query; }

  /// Aligns between the chain's anchors, and outwards while that gains, within `bases` of the
  /// query.
  PlacedPath fill(AnchorChain chain, Span bases);
  /// Aligns a box from corner to corner.
  void bridge(GridBox box, int margin, EditPath& path);

 private:
  enum class Heading { forwards, backwards };

  void bridge_from_both_ends(GridBox box, EditPath& path);
  bool is_best_without_gaps(std::string_view query, std::string_view target) const;
  void extend(GridBox& box, Heading heading, EditPath& path);

  PathScores scores_;
  TargetText& target_;
  TileAligner tiles_;
  std::string_view query_;
  std::string turned_query_;
  std::string turned_target_;
};

}  // namespace exsa
