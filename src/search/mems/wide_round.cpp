#include "search/mems/wide_round.h"

#include <algorithm>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

constexpr Rank kNoRank = low_bits(41);
constexpr std::uint64_t kMostPivots = 64;
/// In a range of more ranks, each pivot costs a page of its own.
constexpr std::uint64_t kNearbyRanks = 8192;

std::uint32_t pivot_count(const Probe& probe, std::uint64_t most) {
  if (probe.open.size() > kNearbyRanks) return WideRound::kPivotsPerProbe;
  return static_cast<std::uint32_t>(std::min(probe.open.size(), most));
}

}  // namespace

WideRound::WideRound(std::size_t most_probes, Sweeper& sweeper, MemoryBudget& budget)
    : sweeper_(sweeper),
      starts_(budget, most_probes + 1),
      pivots_(budget, most_probes * kPivotsPerProbe),
      text_keys_(budget, pivots_.size()) {}

void WideRound::run(std::span<Probe> probes, std::span<const std::uint64_t> keys) {
  allot_pivots(probes, keys);
  pick_pivots(probes, keys);
  compare_pivots(probes, starts_[keys.size()]);
  sweeper_.for_each_slice(keys.size(), Sweeper::Grain::pages, [&](Prober& prober, Span slice) {
    for (std::size_t place = slice.begin; place < slice.end; ++place) {
      bisect(probes[ReadKey::number(keys[place])], pivots_of(place), prober);
    }
  });
}

void WideRound::allot_pivots(std::span<const Probe> probes, std::span<const std::uint64_t> keys) {
  for (std::uint64_t most = kMostPivots;; most /= 2) {
    for (std::size_t place = 0; place < keys.size(); ++place) {
      starts_[place + 1] = starts_[place] + pivot_count(probes[ReadKey::number(keys[place])], most);
    }
    if (starts_[keys.size()] <= pivots_.size()) return;
  }
}

std::span<WideRound::Pivot> WideRound::pivots_of(std::size_t place) const {
  return pivots_.first(starts_[place + 1]).subspan(starts_[place]);
}

void WideRound::pick_pivots(std::span<const Probe> probes, std::span<const std::uint64_t> keys) {
  const auto pick = [&](std::size_t place, VisibleSuffixes& suffixes) {
    const std::size_t number = ReadKey::number(keys[place]);
    const Span open = probes[number].open;
    const std::span pivots = pivots_of(place);
    auto next = pivots.begin();
    for (std::size_t part = 0; part < pivots.size(); ++part) {
      const Rank end = open.begin + open.size() * (part + 1) / pivots.size();
      const auto entry = suffixes.next(open.begin + open.size() * part / pivots.size(), end);
      if (entry.rank < end) {
        *next++ = {.rank = entry.rank & kNoRank, .key = ReadKey::of(entry.position, number)};
      }
    }
    std::fill(next, pivots.end(), Pivot{.rank = kNoRank});
  };
  for (const bool is_far : {false, true}) {
    const auto grain = is_far ? Sweeper::Grain::pages : sweeper_.grain_for(Part::sa, keys);
    sweeper_.for_each_slice(keys.size(), grain, [&](Prober& prober, Span slice) {
      for (std::size_t place = slice.begin; place < slice.end; ++place) {
        const Span open = probes[ReadKey::number(keys[place])].open;
        if (is_far == (open.size() > kNearbyRanks)) pick(place, prober.suffixes());
      }
    });
  }
}

void WideRound::compare_pivots(std::span<const Probe> probes, std::size_t count) {
  constexpr std::size_t kAhead = 8;
  std::size_t filled = 0;
  for (std::size_t number = 0; number < count; ++number) {
    const Pivot& pivot = pivots_[number];
    if (pivot.rank != kNoRank) {
      text_keys_[filled++] = ReadKey::of(ReadKey::place(pivot.key), number);
    }
  }
  sort_in_memory(text_keys_.first(filled));
  sweeper_.for_each_slice(
      filled, sweeper_.grain_for(Part::text, filled), [&](Prober& prober, Span slice) {
        const auto pivot_at = [&](std::size_t place) -> Pivot& {
          return pivots_[ReadKey::number(text_keys_[std::min(place, slice.end - 1)])];
        };
        for (std::size_t place = slice.begin; place < slice.end; ++place) {
          Pivot& pivot = pivot_at(place);
          __builtin_prefetch(&pivot_at(place + 2 * kAhead));
          __builtin_prefetch(&probes[ReadKey::number(pivot_at(place + kAhead).key)]);
          const Prober::Comparison comparison =
              prober.compare(probes[ReadKey::number(pivot.key)], ReadKey::place(pivot.key));
          pivot.shared = comparison.shared & low_bits(22);
          pivot.suffix_is_less = comparison.suffix_is_less;
        }
      });
}

void WideRound::bisect(Probe& probe, std::span<const Pivot> pivots, const Prober& prober) {
  const Span sampled = probe.open;
  const bool has_all = pivots.size() == sampled.size() || pivots[0].rank == kNoRank;
  const auto first_from = [&](Rank rank) {
    return std::ranges::partition_point(pivots,
                                        [&](const Pivot& pivot) { return pivot.rank < rank; });
  };
  while (probe.stage == Probe::Stage::suffix_array && probe.open.end <= sampled.end) {
    const std::span inside(first_from(probe.open.begin), first_from(probe.open.end));
    if (!inside.empty()) {
      const Pivot& pivot = inside[inside.size() / 2];
      prober.narrow(probe, {pivot.rank, ReadKey::place(pivot.key)}, pivot.rank,
                    {pivot.shared, pivot.suffix_is_less != 0});
    } else if (has_all) {
      prober.close(probe);
    } else {
      return;
    }
  }
}

}  // namespace exsa
