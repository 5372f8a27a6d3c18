#include "search/align/long/chainer.h"

#include <algorithm>
#include <cstdlib>
#include <tuple>

namespace exsa {
namespace {

/// Beside kLongestAlignedGap, the small gaps between two anchors of a noisy read add up.
constexpr std::int64_t kMostChainShift = kLongestAlignedGap + 500;
constexpr std::int64_t kFarthestLink = 70'000;
/// More than the anchors that a tandem repeat has between two of one chain.
constexpr std::int32_t kLookBack = 48;

/// Concave, so that some hundred bases of anchors on each side carry a chain over the longest gap.
std::int64_t link_cost(std::int64_t shift, std::int64_t distance) {
  // Small gaps in the bases between may explain some of the shift, and that part costs little.
  const std::int64_t drift = std::min(shift, distance / 5);
  const std::int64_t gap = shift - drift;
  return std::min((gap + 1) / 2 + drift / 32, 32 + shift / 64) + distance / 512;
}

}  // namespace

AnchorChain links_within(AnchorChain chain, std::int64_t begin, std::int64_t end) {
  if (chain.back().query < begin || chain.front().query > end) return {};
  return {std::ranges::lower_bound(chain, begin, {}, &ChainLink::query),
          std::ranges::upper_bound(chain, end, {}, &ChainLink::query)};
}

std::span<const AnchorChain> Chainer::chain(std::span<Anchor> anchors, int weight) {
  weight_ = weight;
  std::ranges::sort(anchors, [](const Anchor& one, const Anchor& other) {
    return std::tie(one.target, one.query) < std::tie(other.target, other.query);
  });
  chain_apart(anchors, {});
  if (chains_.empty()) return {};
  std::vector<Stretch> stretches = stretches_in_repeats(chains_.front());
  if (stretches.empty()) return chains_;
  chain_apart(anchors, stretches);
  constexpr int kAnchorsByChance = 4;
  const std::size_t rejoined = std::erase_if(stretches, [this](const Stretch& stretch) {
    return best_score_within(stretch, {}) <= stretch.score + kAnchorsByChance * weight_;
  });
  if (rejoined > 0) chain_apart(anchors, stretches);
  return chains_;
}

std::vector<Chainer::Stretch> Chainer::stretches_in_repeats(AnchorChain chain) const {
  const auto is_long_gap = [](const ChainLink& one, const ChainLink& next) {
    constexpr std::int64_t kLongShift = 500;
    return std::abs(next.diagonal() - one.diagonal()) >= kLongShift;
  };
  std::vector<Stretch> stretches;
  for (auto first = chain.begin(); first != chain.end();) {
    const auto last =
        std::min(std::adjacent_find(first, chain.end(), is_long_gap), chain.end() - 1);
    const AnchorChain links(first, last + 1);
    if (links.size() == chain.size()) break;
    const Stretch stretch{first->query, last->query, score_of(links)};
    // Other copies are in fragments, as they too are reached by jumps.
    if (8 * best_score_within(stretch, links) >= stretch.score) stretches.push_back(stretch);
    first = last + 1;
  }
  return stretches;
}

int Chainer::best_score_within(const Stretch& stretch, AnchorChain except) const {
  int best = 0;
  for (const AnchorChain chain : chains_) {
    const AnchorChain part = links_within(chain, stretch.first_query, stretch.last_query);
    if (part.data() != except.data()) best = std::max(best, score_of(part));
  }
  return best;
}

/// Gives each stretch of the query, and each part between two, a zone of its own.
void Chainer::chain_apart(std::span<Anchor> anchors, std::span<const Stretch> stretches) {
  for (Anchor& anchor : anchors) {
    const auto next = std::ranges::lower_bound(stretches, anchor.query, {}, &Stretch::last_query);
    const bool is_within = next != stretches.end() && next->first_query <= anchor.query;
    anchor.zone = static_cast<std::uint16_t>(2 * (next - stretches.begin()) + is_within);
  }
  link(anchors);
  collect(anchors);
}

void Chainer::link(std::span<const Anchor> anchors) {
  best_.resize(anchors.size());
  // From `leader` on, the anchors within reach that no later one outscores.
  order_.clear();
  std::size_t leader = 0;
  for (std::int32_t next = 0; next < std::ssize(anchors); ++next) {
    const Anchor& anchor = anchors[next];
    std::int64_t reach = anchor.target - kFarthestLink;
    if (next > 0 && anchors[next - 1].target >= reach) {
      reach = std::max(reach, static_cast<std::int64_t>(target_.record_at(anchor.target).begin));
    }
    while (leader < order_.size() && anchors[order_[leader]].target < reach) ++leader;

    // A repeat offers a match at many diagonals, which must not pay for the gaps that lead there.
    const int gain = (weight_ * 4 + anchor.copies + 2) / (anchor.copies + 3);
    Best best{weight_, -1};
    const auto try_after = [&](std::int32_t previous) {
      const std::int64_t in_query = anchor.query - anchors[previous].query;
      const std::int64_t in_target = anchor.target - anchors[previous].target;
      const std::int64_t distance = std::min(in_query, in_target);
      const std::int64_t shift = std::abs(in_query - in_target);
      if (distance <= 0 || shift > kMostChainShift || anchors[previous].zone != anchor.zone) return;
      const std::int64_t score = best_[previous].score + std::min<std::int64_t>(distance, gain) -
                                 link_cost(shift, distance);
      if (score > best.score) best = {static_cast<std::int32_t>(score), previous};
    };
    if (leader < order_.size()) {
      try_after(order_[leader]);
      constexpr int kNegligible = 3;
      const int enough = best_[order_[leader]].score + gain - std::min(gain / 4, kNegligible);
      for (std::int32_t previous = next - 1;
           previous >= std::max(0, next - kLookBack) && best.score < enough &&
           anchors[previous].target >= reach;
           --previous) {
        try_after(previous);
      }
    }
    best_[next] = best;
    while (order_.size() > leader && best_[order_.back()].score <= best.score) order_.pop_back();
    order_.push_back(next);
  }
}

/// Follows the best ends first, each until it meets an anchor that is taken.
void Chainer::collect(std::span<const Anchor> anchors) {
  constexpr std::int32_t kTaken = -2;
  order_.clear();
  for (std::int32_t end = 0; end < std::ssize(anchors); ++end) {
    if (best_[end].previous >= 0) order_.push_back(end);
  }
  std::ranges::sort(order_, [this](std::int32_t one, std::int32_t other) {
    return std::tie(best_[other].score, one) < std::tie(best_[one].score, other);
  });
  chains_.clear();
  links_.clear();
  links_.reserve(anchors.size());  // So that the chains' views last.
  for (std::int32_t at : order_) {
    const std::size_t first = links_.size();
    for (; at >= 0 && best_[at].previous != kTaken;
         at = std::exchange(best_[at].previous, kTaken)) {
      links_.push_back({anchors[at].target, anchors[at].query, best_[at].score});
    }
    const std::span chain = std::span(links_).subspan(first);
    std::ranges::reverse(chain);
    if (is_credible(chain)) chains_.emplace_back(chain);
  }
}

}  // namespace exsa
