#pragma once

#include <cstdint>
#include <vector>

#include "search/align/long/anchors.h"

namespace exsa {

/// A SeedMatch within a chunk.
struct Anchor {
  std::int64_t target;
  std::int32_t query;
  bool is_frequent;
  std::uint8_t copies = 0;  ///< Its seed's matches for each genome of the index, up to 255.
  std::uint16_t zone = 0;   ///< A chain stays within one.

  GridPoint point() const { return {query, target}; }
  std::int64_t diagonal() const { return target - query; }
};

/// A query, or a part of a long one, which is aligned on its own.
struct QueryChunk {
  static constexpr std::uint64_t kMostBases = 192 * kKiB;
  /// Or a few more, as those of one seed stay together.
  static constexpr std::size_t kMostAnchors = 32 * kKiB;

  std::uint64_t query = 0;      ///< Its number in the batch.
  std::uint64_t offset = 0;     ///< Within the query.
  Span positions;               ///< In the batch's text.
  std::vector<Anchor> anchors;  ///< In the order of the query.
};

/// Cuts queries into chunks. A cut goes through an anchor amid a run of unique ones on about one
/// diagonal, if there is such a run. Both chunks get that anchor, so their alignments meet there.
class ChunkCutter {
 public:
  /// `matches` must be sorted.
  ChunkCutter(const QueryBatch& batch, Span queries, SeedMatches& matches, std::uint64_t genomes)
      : reader_(batch), queries_(queries), matches_(matches), genomes_(genomes) {}

  /// Returns false after the last chunk.
  bool next(QueryChunk& chunk);

 private:
  void take_anchors(QueryChunk& chunk);

  QueryBatch::Reader reader_;
  Span queries_;
  SeedMatches& matches_;
  std::uint64_t genomes_;
  std::uint64_t offset_ = 0;
  std::vector<Anchor> carried_;  ///< Those from the last cut on.
};

}  // namespace exsa
