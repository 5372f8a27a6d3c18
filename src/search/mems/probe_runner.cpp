#include "search/mems/probe_runner.h"

#include <algorithm>
#include <utility>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

/// So few ranks lie within a block or two, which stay in the cache while they are bisected.
constexpr std::uint64_t kNearbyRanks = 4096;
/// A probe of this many letters may read several blocks of the text in one comparison.
constexpr std::uint64_t kWideProbe = 256 * kKiB;

Part part_read_by(const Probe& probe) {
  if (probe.stage == Probe::Stage::prefix_table) return Part::prefixes;
  return probe.stage == Probe::Stage::suffix_array ? Part::sa : Part::text;
}

/// A number that grows with the offset of the probe's next read.
std::uint64_t place_read_by(const Probe& probe) {
  if (probe.stage == Probe::Stage::prefix_table) return ReadKey::place(probe.word);
  if (probe.stage == Probe::Stage::suffix_array) return probe.middle();
  return probe.stage == Probe::Stage::text ? probe.pivot.position : probe.position;
}

/// The keys of the probes that wait for `part` and are wanted, in the order of their reads.
template <class Predicate>
std::span<std::uint64_t> line_up(std::span<const Probe> probes, Part part, Predicate is_wanted,
                                 const Buffer<std::uint64_t>& keys) {
  std::size_t count = 0;
  for (std::size_t number = 0; number < probes.size(); ++number) {
    const Probe& probe = probes[number];
    if (probe.stage == Probe::Stage::done || part_read_by(probe) != part || !is_wanted(probe)) {
      continue;
    }
    keys[count++] = ReadKey::of(place_read_by(probe), number);
  }
  sort_in_memory(keys.first(count));
  return keys.first(count);
}

}  // namespace

ProbeRunner::ProbeRunner(const Reference& reference, const PackedText& query,
                         std::uint64_t shortest, unsigned threads, Workspace& workspace)
    : reference_(reference),
      workspace_(workspace),
      sweeper_(reference, query, shortest, threads, workspace.memory()) {}

std::span<Probe> ProbeRunner::reserve(std::uint64_t memory, std::uint64_t own_bytes) {
  const bool is_wide = !reference_.is_mapped(Part::text);
  const std::uint64_t bytes = sizeof(Probe) + 2 * sizeof(std::uint64_t) + own_bytes +
                              (is_wide ? WideRound::kBytesPerProbe : 0);
  const std::uint64_t count =
      std::clamp<std::uint64_t>(workspace_.buffer_bytes(memory) / bytes, 1,
                                low_bits(ReadKey::kNumberBits) / WideRound::kPivotsPerProbe);
  probes_ = Buffer<Probe>(workspace_.memory(), count);
  keys_ = Buffer<std::uint64_t>(workspace_.memory(), count);
  starts_ = Buffer<std::uint64_t>(workspace_.memory(), count);
  if (is_wide) wide_round_.emplace(count, sweeper_, workspace_.memory());
  return probes_.first(count);
}

void ProbeRunner::run(std::size_t count) {
  const std::span probes = probes_.first(count);
  if (reference_.is_mapped(Part::sa)) {
    return sweeper_.for_each_slice(count, Sweeper::Grain::blocks, [&](Prober& prober, Span slice) {
      prober.finish_together(probes.subspan(slice.begin, slice.size()));
    });
  }
  for (bool is_busy = true; is_busy;) {
    is_busy = sweep(probes, Part::prefixes);
    while (wide_round_ && try_wide_round(probes)) is_busy = true;
    for (const Part part : {Part::sa, Part::text}) is_busy |= sweep(probes, part);
  }
}

bool ProbeRunner::try_wide_round(std::span<Probe> probes) {
  const auto is_short = [](const Probe& probe) { return probe.limit <= WideRound::kLongestProbe; };
  const std::span keys = line_up(probes, Part::sa, is_short, keys_);
  // More pivots are free only if nearly all of the text would be read anyway.
  if (sweeper_.grain_for(Part::text, 3 * keys.size()) == Sweeper::Grain::pages) return false;
  wide_round_->run(probes, keys);
  return true;
}

bool ProbeRunner::sweep(std::span<Probe> probes, Part part) {
  const std::span keys = line_up(
      probes, part, [](const Probe&) { return true; }, keys_);
  const auto is_long = [&](std::uint64_t key) {
    return probes[ReadKey::number(key)].limit >= kWideProbe;
  };
  const Sweeper::Grain grain = part == Part::text && std::ranges::all_of(keys, is_long)
                                   ? Sweeper::Grain::long_stretches
                                   : sweeper_.grain_for(part, keys);
  sweeper_.for_each_slice(keys.size(), grain, [&](Prober& prober, Span slice) {
    for (const std::uint64_t key : keys.subspan(slice.begin, slice.size())) {
      Probe& probe = probes[ReadKey::number(key)];
      do {
        prober.step(probe);
      } while (can_go_on(probe, part));
    }
  });
  return !keys.empty();
}

bool ProbeRunner::can_go_on(const Probe& probe, Part swept) const {
  if (probe.stage == Probe::Stage::done) return false;
  const Part next = part_read_by(probe);
  if (next != swept) return reference_.is_mapped(next);
  if (next == Part::text) return probe.position == probe.pivot.position;
  return next == Part::prefixes || probe.open.size() <= kNearbyRanks;
}

void ProbeRunner::locate(std::size_t count, const Visitor& visit) {
  // Cutting one line of all ranges into tasks lets threads share even a single large range.
  const std::uint64_t total = line_up_ranges(count);
  if (total == 0) return;
  const bool is_mapped = reference_.is_mapped(Part::text);
  const unsigned threads = sweeper_.threads();
  const std::uint64_t bytes =
      std::min(workspace_.memory().available() / 2 / threads, is_mapped ? 64 * kKiB : kAllOnes);
  const std::uint64_t size =
      std::min(divide_up(total, threads), workspace_.buffer_bytes(bytes) / sizeof(std::uint64_t));

  const auto worker = [&](Prober& prober, TaskQueue& tasks) {
    const Buffer<std::uint64_t> room(workspace_.memory(), size);
    TextReader text(reference_.index().text(), workspace_.memory(),
                    Sweeper::caching(sweeper_.grain_for(Part::text, size)));
    while (const auto task = tasks.next()) {
      const Span share{*task * size, (*task + 1) * size};
      const std::span keys = room.first(gather(share, count, prober.suffixes(), room.data()));
      if (!is_mapped) sort_in_memory(keys);
      visit(keys, text);
    }
  };
  sweeper_.run(divide_up(total, size), sweeper_.grain_for(Part::sa, keys_.first(count)), worker);
}

std::uint64_t ProbeRunner::line_up_ranges(std::size_t count) {
  for (std::size_t number = 0; number < count; ++number) {
    keys_[number] = ReadKey::of(probes_[number].ranks.begin, number);
  }
  const std::span keys = keys_.first(count);
  if (!std::ranges::is_sorted(keys)) sort_in_memory(keys);
  std::uint64_t total = 0;
  for (std::size_t place = 0; place < count; ++place) {
    starts_[place] = total;
    total += probes_[ReadKey::number(keys[place])].ranks.size();
  }
  return total;
}

std::size_t ProbeRunner::gather(Span share, std::size_t count, VisibleSuffixes& suffixes,
                                std::uint64_t* keys) const {
  const std::span starts = starts_.first(count);
  std::size_t filled = 0;
  for (std::size_t place = std::ranges::upper_bound(starts, share.begin) - starts.begin() - 1;
       place < count && starts[place] < share.end; ++place) {
    const std::size_t number = ReadKey::number(keys_[place]);
    const Span ranks = probes_[number].ranks;
    const Rank begin = ranks.begin + subtract_or_zero(share.begin, starts[place]);
    const Rank end = std::min(ranks.end, ranks.begin + share.end - starts[place]);
    for (auto entry = suffixes.next(begin, end); entry.rank < end;
         entry = suffixes.next(entry.rank + 1, end)) {
      keys[filled++] = ReadKey::of(entry.position, number);
    }
  }
  return filled;
}

}  // namespace exsa
