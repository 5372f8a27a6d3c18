#include "search/align/short/candidates.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "extmem/merge/memory_sort.h"

namespace exsa {
namespace {

/// The occurrences that a read may use in the second round, beside one for each seed.
constexpr std::uint64_t kMostOccurrences = 1000;
/// Frequent seeds are sampled only while the read has fewer occurrences than these.
constexpr std::uint64_t kFewOccurrences = 64;
/// For the best seeded part of a read, and for each of the next two if it is split.
constexpr std::array<std::size_t, 3> kMostCandidates{48, 16, 8};
/// The low bits of a rank, which break ties.
constexpr unsigned kTieBits = 48;

/// An occurrence of a seed as one integer, which sorts by strand and diagonal.
struct SeedHit {
  static constexpr unsigned kSeedBits = 12;
  static constexpr auto kBias = static_cast<std::int64_t>(kLongestAlignedRead);

  static std::uint64_t pack(bool reverse, std::int64_t diagonal, std::size_t seed) {
    return std::uint64_t{reverse} << 63 | (diagonal + kBias) << kSeedBits | seed;
  }
  bool reverse() const { return bits >> 63 != 0; }
  std::int64_t diagonal() const {
    return static_cast<std::int64_t>(bits << 1 >> (kSeedBits + 1)) - kBias;
  }
  std::size_t seed() const { return bits & low_bits(kSeedBits); }

  std::uint64_t bits;
};

/// From the first bit that is set to the last.
std::uint64_t hull_of(std::uint64_t coverage) {
  return low_bits(static_cast<unsigned>(std::bit_width(coverage))) &
         ~low_bits(static_cast<unsigned>(std::countr_zero(coverage)));
}

bool is_settled_at(const Candidate& candidate, ReadState& state) {
  const auto is_before = [&](const Placement& placement) {
    return std::pair(placement.reverse, placement.lowest_diagonal) <=
           std::pair(candidate.reverse, candidate.lowest_diagonal);
  };
  const auto after = std::ranges::partition_point(state.placements, is_before);
  if (after == state.placements.begin()) return false;
  Placement& known = after[-1];
  if (known.reverse != candidate.reverse || !known.is_settled ||
      known.highest_diagonal() < candidate.lowest_diagonal + candidate.diagonal_span()) {
    return false;
  }
  if (candidate.is_seeded_beside(known.bases(), state.length)) return false;
  known.support = std::max(known.support, candidate.support);
  return true;
}

}  // namespace

void CandidateFinder::gather(unsigned mate, SeedRound round, std::span<const ReadSeed> seeds,
                             std::size_t first_seed, KeyAnswers& answers, ReadState& state) {
  const unsigned keys = keys_per_seed();
  counts_.assign(seeds.size(), 0);
  if (seeds.empty()) return clusters_.at(mate).clear();
  const std::span key_counts =
      answers.counts(seeds[0].read, {first_seed * keys, (first_seed + seeds.size()) * keys});
  for (std::size_t key = 0; key < key_counts.size(); ++key) {
    counts_[key >> (keys - 1)] += key_counts[key];
  }
  coverages_.clear();
  for (const ReadSeed& seed : seeds) {
    coverages_.push_back(ReadRange{seed.offset, seed.offset + seed.length}.coverage(state.length));
  }
  choose_seeds(round, seeds, state);

  hits_.clear();
  for (std::size_t number = 0; number < seeds.size(); ++number) {
    if (uses_[number] == Use::none || counts_[number] == 0) continue;
    const ReadSeed& seed = seeds[number];
    for (unsigned key = 0; key < keys; ++key) {
      if (key_counts[number * keys + key] == 0) continue;
      positions_.clear();
      answers.append_positions(number * keys + key, positions_);
      for (const Position position : positions_) {
        const bool reverse = key == 1 || position >= shape_.forward_length();
        const int offset = reverse ? state.length - seed.offset - seed.length : seed.offset;
        const auto start = static_cast<std::int64_t>(shape_.forward_start(position, seed.length));
        hits_.push_back(SeedHit::pack(reverse, start - offset, number));
      }
    }
  }
  if (hits_.size() < 32) {
    std::ranges::sort(hits_);
  } else {
    sort_in_memory(hits_);
  }
  cluster_hits(seeds, state.length, clusters_.at(mate));
}

void CandidateFinder::choose_seeds(SeedRound round, std::span<const ReadSeed> seeds,
                                   ReadState& state) {
  const OccurrenceLimits limits = limits_of(round);
  uses_.assign(seeds.size(), Use::none);
  if (round == SeedRound::first) {
    for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
      if (counts_[seed] <= limits.most) uses_[seed] = Use::all;
      state.seeds.tiled |= coverages_[seed];
      if (uses_[seed] != Use::all) state.seeds.frequent |= coverages_[seed];
    }
    state.seeds.repetitive = state.seeds.frequent;
    return;
  }

  order_.clear();
  for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
    order_.push_back(counts_[seed] << SeedHit::kSeedBits | seed);
  }
  std::ranges::sort(order_);
  const std::uint64_t budget = kMostOccurrences + seeds.size();
  std::uint64_t spent = 0;
  for (const std::uint64_t entry : order_) {
    const std::size_t seed = SeedHit{entry}.seed();
    const bool is_rare = counts_[seed] <= limits.most;
    const std::uint64_t cost = is_rare ? counts_[seed] : limits.sample * keys_per_seed();
    if (spent + cost <= (is_rare ? budget : kFewOccurrences)) {
      spent += cost;
      uses_[seed] = is_rare ? Use::all : Use::sample;
    }
    if (uses_[seed] != Use::all) state.seeds.repetitive |= coverages_[seed];
  }
}

void CandidateFinder::cluster_hits(std::span<const ReadSeed> seeds, int read_length,
                                   std::vector<Ranked>& clusters) {
  clusters.clear();
  for (auto next = hits_.begin(); next != hits_.end();) {
    const SeedHit first{*next};
    Candidate candidate{
        .lowest_diagonal = first.diagonal(), .read = seeds[0].read, .reverse = first.reverse()};
    std::uint64_t seeded = 0;
    std::uint64_t searched = 0;
    for (; next != hits_.end(); ++next) {
      const SeedHit hit{*next};
      if (hit.reverse() != candidate.reverse || !candidate.try_add(hit.diagonal())) break;
      seeded |= coverages_[hit.seed()];
      if (uses_[hit.seed()] == Use::all && (searched & coverages_[hit.seed()]) == 0) {
        searched |= coverages_[hit.seed()];
        ++candidate.support;
      }
    }
    clusters.push_back(
        {.candidate = candidate,
         .seeded = seeded,
         .seeded_bases = static_cast<std::uint64_t>(std::popcount(seeded) * read_length / 64)});
  }
}

/// Notes for each cluster the most that is seeded in a cluster of the mate that pairs with it.
void CandidateFinder::credit_partners(unsigned mate, const Library& library,
                                      std::span<const ReadState> mates) {
  const int length = mates[mate].length;
  const std::vector<Ranked>& others = clusters_.at(1 - mate);
  for (const bool reverse : {false, true}) {
    // Both lists ascend, and so does the region, which moves with the diagonal.
    const Placement at_zero{
        .text = {0, length}, .read_end = static_cast<std::int16_t>(length), .reverse = reverse};
    const MateRegion region = library.region_beside(at_zero, length, mate, mates[1 - mate].length);
    auto first = others.begin();
    for (Ranked& cluster : clusters_.at(mate)) {
      if (cluster.candidate.reverse != reverse) continue;
      const auto lies_before = [&](auto other, std::int64_t offset) {
        return other != others.end() &&
               std::pair(other->candidate.reverse, other->candidate.lowest_diagonal) <
                   std::pair(region.reverse, cluster.candidate.lowest_diagonal + offset);
      };
      while (lies_before(first, region.diagonals.begin)) ++first;
      for (auto other = first; lies_before(other, region.diagonals.end); ++other) {
        cluster.partner_bases = std::max(cluster.partner_bases, other->seeded_bases);
      }
    }
  }
}

/// Each part of the read has its own share, so that the copies of one cannot crowd out another.
void CandidateFinder::keep_best(std::vector<Ranked>& clusters, ReadState& state) {
  for (Ranked& cluster : clusters) {
    cluster.rank = (cluster.seeded_bases + cluster.partner_bases) << kTieBits |
                   state.tie_breaker(cluster.candidate.lowest_diagonal) >> (64 - kTieBits);
    cluster.is_kept = false;
  }
  waiting_.clear();
  for (Ranked& cluster : clusters) waiting_.push_back(&cluster);
  std::uint64_t served = 0;
  std::span left(waiting_);
  for (const std::size_t most : kMostCandidates) {
    if (left.empty()) return;
    const std::uint64_t part = hull_of(std::ranges::max(left, {}, &Ranked::seeded_bases)->seeded);
    served |= part;
    const auto first_other = std::partition(left.begin(), left.end(), [&](const Ranked* cluster) {
      const std::uint64_t outside = cluster->seeded & ~served;
      return outside == 0 || std::popcount(outside) <= std::popcount(cluster->seeded & served);
    });
    const std::span others(first_other, left.end());
    std::span of_part = left.first(left.size() - others.size());
    left = others;
    if (of_part.size() > most) {
      std::ranges::nth_element(of_part, of_part.begin() + static_cast<std::ptrdiff_t>(most),
                               std::greater{}, &Ranked::rank);
      of_part = of_part.first(most);
      state.seeds.crowded |= part;
    }
    for (Ranked* const cluster : of_part) cluster->is_kept = true;
  }
}

void CandidateFinder::choose(const InsertModel& model, std::span<ReadState> mates,
                             std::vector<Candidate>& candidates) {
  for (unsigned mate = 0; mate < mates.size(); ++mate) {
    std::vector<Ranked>& clusters = clusters_.at(mate);
    if (clusters.size() > kMostCandidates[0]) {
      for (const Library& library : model.libraries()) {
        if (mates.size() == 2) credit_partners(mate, library, mates);
      }
      keep_best(clusters, mates[mate]);
    }
    for (const Ranked& cluster : clusters) {
      if (!cluster.is_kept) continue;
      Candidate candidate = cluster.candidate;
      candidate.seeded_begin = static_cast<std::uint8_t>(std::countr_zero(cluster.seeded));
      candidate.seeded_end = static_cast<std::uint8_t>(std::bit_width(cluster.seeded));
      if (!is_settled_at(candidate, mates[mate])) candidates.push_back(candidate);
    }
  }
}

}  // namespace exsa
