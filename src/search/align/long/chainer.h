#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/align/long/chunks.h"
#include "search/align/long/target_text.h"

namespace exsa {

struct ChainLink {
  std::int64_t target;
  std::int32_t query;
  std::int32_t score;  ///< Of its chain, up to here.

  GridPoint point() const { return {query, target}; }
  std::int64_t diagonal() const { return target - query; }
};
/// Links that ascend in the query and in one strand of one record.
using AnchorChain = std::span<const ChainLink>;

/// Those links of a chain that lie from `begin` to `end` of the query, both included.
AnchorChain links_within(AnchorChain chain, std::int64_t begin, std::int64_t end);

/// Joins anchors into disjoint colinear chains. A score is about the query bases that support it.
///
/// Each anchor tries a fixed number of neighbours and the best chain within reach, so the time is
/// linear even in a satellite.
///
/// A long flank lets a chain jump to any copy of a tandem repeat within reach, though a better one
/// lies beyond. So such stretches of the best chain are also chained alone, and stay so if they
/// gain.
class Chainer {
 public:
  explicit Chainer(TargetText& target) : target_(target) {}

  /// Reorders the anchors, of which each stands for `weight` bases. The result is valid until the
  /// next call.
  std::span<const AnchorChain> chain(std::span<Anchor> anchors, int weight);

  /// Of a chain, or of any part of one.
  int score_of(AnchorChain chain) const {
    return chain.empty() ? 0 : chain.back().score - chain.front().score + weight_;
  }
  /// It takes two seeds that do not mostly overlap.
  bool is_credible(AnchorChain chain) const { return score_of(chain) >= weight_ + 8; }

 private:
  struct Best {
    std::int32_t score;
    std::int32_t previous;  ///< Negative for none.
  };

  /// The links between two long gaps of a chain.
  struct Stretch {
    std::int32_t first_query;
    std::int32_t last_query;
    int score;
  };

  std::vector<Stretch> stretches_in_repeats(AnchorChain chain) const;
  int best_score_within(const Stretch& stretch, AnchorChain except) const;
  void chain_apart(std::span<Anchor> anchors, std::span<const Stretch> stretches);
  void link(std::span<const Anchor> anchors);
  void collect(std::span<const Anchor> anchors);

  TargetText& target_;
  int weight_ = 0;
  std::vector<Best> best_;
  std::vector<std::int32_t> order_;
  std::vector<ChainLink> links_;
  std::vector<AnchorChain> chains_;
};

}  // namespace exsa
