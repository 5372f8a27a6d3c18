#include "search/hits/leftmost_suffixes.h"

#include <algorithm>

namespace exsa {

const LeftmostSuffixes::Found& LeftmostSuffixes::of(Span ranks, std::uint64_t count,
                                                    SuffixArrayReader& suffixes) {
  const std::array key{ranks.begin, ranks.end, count};
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  constexpr std::uint64_t kNodeBytes = 128;  // Of the map, with its allocations.
  const std::uint64_t bytes = (count + 1) * sizeof(Position) + kNodeBytes;
  if ((known_bytes_ += bytes) > kMemory) {
    known_.clear();
    known_bytes_ = bytes;
  }

  const auto is_further_left = [this](Position one, Position other) {
    return on_forward_strand(one) < on_forward_strand(other);
  };
  Found& found = known_[key];
  std::vector<Position>& heap = found.positions;
  heap.reserve(count + 1);
  for_each_part(ranks, suffixes, [&](Span part) {
    for (Rank rank = part.begin; rank < part.end; ++rank) {
      const Position position = suffixes[rank];
      if (on_forward_strand(position) >= found.others_from) continue;
      heap.push_back(position);
      std::push_heap(heap.begin(), heap.end(), is_further_left);
      if (heap.size() <= count) continue;
      std::pop_heap(heap.begin(), heap.end(), is_further_left);
      found.others_from = on_forward_strand(heap.back());
      heap.pop_back();
    }
  });
  std::sort_heap(heap.begin(), heap.end(), is_further_left);
  return found;
}

void LeftmostSuffixes::for_each_part(Span ranks, SuffixArrayReader& suffixes,
                                     const std::function<void(Span)>& visit) const {
  constexpr std::uint64_t kPart = 16 * kKiB;
  const std::uint64_t parts = divide_up(ranks.size(), kPart);
  // The very ends may be suffixes of the flanks, which say nothing of the order between.
  const std::uint64_t margin = ranks.size() / 4;
  const bool descends = on_forward_strand(suffixes[ranks.end - 1 - margin]) <
                        on_forward_strand(suffixes[ranks.begin + margin]);
  for (std::uint64_t done = 0; done < parts; ++done) {
    const Rank begin = ranks.begin + (descends ? parts - 1 - done : done) * kPart;
    visit({begin, std::min(ranks.end, begin + kPart)});
  }
}

}  // namespace exsa
