#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "search/align/long/pieces.h"

namespace exsa {

/// One thread's way from a chunk's anchors to its alignments.
///
/// Chains claim the query in the order of their scores, and only the winner of a stretch and its
/// close rivals are aligned. What an alignment leaves, at its ends, its cuts and its long
/// insertions, is open to the parts of later chains that lie there.
class ChunkAligner {
 public:
  /// The anchors and their chains, a tile, the paths of a few rivals, and the readers.
  static constexpr std::uint64_t kMemory = 4608 * kKiB;

  ChunkAligner(const StoredIndex& index, const QueryBatch& batch, const LongPreset& preset,
               MemoryBudget& budget);

  /// In the order of the query. But for the secondary ones, no two share a base of it.
  std::vector<AlignedPiece> align(QueryChunk& chunk);

 private:
  /// Bases of the chunk that no alignment has yet.
  struct Opening {
    Span bases;
    bool is_insertion = false;  ///< An alignment goes on across it.
  };
  struct Attempt {
    AnchorChain chain;
    std::vector<AlignedPiece> pieces;
    std::int64_t merit = 0;
    Span bases;
  };

  void load(const QueryChunk& chunk);
  void take_best_chains();
  void try_frequent_seeds();
  std::vector<AnchorChain> contest(AnchorChain chain, const Opening& opening);
  std::vector<AnchorChain> withhold_doubtful_pieces(Attempt& winner) const;
  bool is_close(AnchorChain rival, AnchorChain chain) const;
  std::vector<AnchorChain> rivals_of(AnchorChain chain) const;
  Attempt attempt(AnchorChain chain, const Opening& opening);
  double quality_of_lead(AnchorChain chain, int rival_score) const;
  void accept(Attempt& winner, unsigned quality, Opening opening);
  void keep_secondary(std::span<Attempt> losers, std::int64_t best_merit);
  void split_at_moves();

  const LongPreset& preset_;
  MemoryLease lease_;
  TextReader queries_;
  TargetText target_;
  Chainer chainer_;
  ChainFiller filler_;

  std::string query_;
  int weight_ = 0;
  std::span<const Anchor> frequent_;
  std::span<const AnchorChain> chains_;
  std::map<std::uint64_t, Opening> openings_;  ///< By their ends.
  std::vector<std::int64_t> moves_;            ///< A base of each insertion that aligns elsewhere.
  std::vector<AlignedPiece> pieces_;
  std::size_t secondary_steps_ = 0;
};

}  // namespace exsa
