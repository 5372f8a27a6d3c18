#include "extmem/distribute/bucket_sorter.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "extmem/merge/memory_sort.h"

namespace exsa {
namespace {

/// More streams of writes would not stay in the processor's cache.
constexpr unsigned kMostBinBits = 12;
/// A bin should have about 2^this items.
constexpr unsigned kBinItemBits = 10;
constexpr std::uint64_t kExtentItems = ScratchSpace::kExtentBytes / sizeof(Uint128);

}  // namespace

BucketSorter::BucketSorter(Buckets& buckets, const ItemSource& source, const Consumers& consumers,
                           unsigned members, std::uint64_t bucket_bytes, MemoryBudget& budget)
    : buckets_(buckets),
      source_(source),
      stored_(budget, bucket_bytes / sizeof(Uint128), Contents::any),
      split_(budget, stored_.size(), Contents::any),
      pool_(members) {
  while (members_.size() < members) {
    members_.push_back({.sorter = BinSorter(budget), .consumer = consumers.make()});
  }
}

void BucketSorter::for_each_member(const std::function<void(Member&, std::size_t)>& work) {
  pool_.run(members_.size(), [&](TaskQueue& numbers) {
    while (const auto number = numbers.next()) work(members_[*number], *number);
  });
}

void BucketSorter::read_ahead(std::size_t bucket) {
  transfers_.read(buckets_.file(bucket), 0, stored_.bytes().first(buckets_.stored_bytes(bucket)));
  read_ahead_ = bucket;
}

/// An extent that the scratch space holds in memory is used where it lies.
std::span<const Uint128> BucketSorter::extent(std::size_t bucket, std::size_t number) {
  const std::uint64_t first = number * kExtentItems;
  const std::uint64_t count =
      std::min(kExtentItems, buckets_.stored_bytes(bucket) / sizeof(Uint128) - first);
  const std::span room(&stored_[first], count);
  if (read_ahead_ == bucket) return room;
  ScratchFile& file = buckets_.file(bucket);
  if (const std::span held = file.in_memory(first * sizeof(Uint128)); !held.empty()) {
    return {reinterpret_cast<const Uint128*>(held.data()), count};
  }
  file.read(first * sizeof(Uint128), std::as_writable_bytes(room));
  return room;
}

template <class BinOf>
void BucketSorter::split(std::size_t bucket, BinOf bin_of) {
  std::vector<std::span<const Uint128>> extents(
      divide_up(buckets_.stored_bytes(bucket), ScratchSpace::kExtentBytes));
  for_each_member([&](Member& member, std::size_t number) {
    member.counts.assign(bin_starts_.size() - 1, 0);
    std::uint32_t* const counts = member.counts.data();
    const BinOf own_bin_of = bin_of;
    for (; number < extents.size(); number += members_.size()) {
      for (const Uint128 item : extents[number] = extent(bucket, number)) {
        if (!Buckets::is_padding(item)) ++counts[own_bin_of(item)];
      }
    }
  });

  std::uint32_t total = 0;
  for (std::size_t bin = 0; bin + 1 < bin_starts_.size(); ++bin) {
    bin_starts_[bin] = total;
    for (Member& member : members_) total += std::exchange(member.counts[bin], total);
  }
  bin_starts_.back() = total;

  for_each_member([&](Member& member, std::size_t number) {
    std::uint32_t* const places = member.counts.data();
    Uint128* const target = split_.data();
    const BinOf own_bin_of = bin_of;
    for (; number < extents.size(); number += members_.size()) {
      for (const Uint128& item : extents[number]) {
        if (Buckets::is_padding(item)) continue;
        Uint128* const place = target + places[own_bin_of(item)]++;
        // The processor cannot foresee so many streams by itself.
        __builtin_prefetch(place + 4, 1);
        std::memcpy(place, &item, sizeof item);
      }
    }
  });
}

void BucketSorter::load(std::size_t bucket, const Extremes& extremes) {
  transfers_.wait();
  const auto bin_bits = static_cast<unsigned>(std::min<std::uint64_t>(
      kMostBinBits,
      subtract_or_zero(bits_for(buckets_.item_bytes(bucket) / sizeof(Uint128)), kBinItemBits) + 1));
  const Uint128 greatest = std::max(extremes.least, extremes.greatest);
  shift_ = std::max(source_.together_bits + bin_bits, wide_bits_for(greatest - extremes.least)) -
           bin_bits;
  first_bin_ = extremes.least >> shift_;
  bin_starts_.resize(static_cast<std::size_t>((greatest >> shift_) - first_bin_) + 2);

  const auto first = static_cast<std::uint64_t>(first_bin_);
  if (shift_ >= 64) {
    split(bucket, [first, shift = shift_ - 64](Uint128 item) {
      return (static_cast<std::uint64_t>(item >> 64) >> shift) - first;
    });
  } else {
    split(bucket, [first, shift = shift_ % 64](Uint128 item) {
      return static_cast<std::uint64_t>(item >> shift) - first;
    });
  }
  buckets_.file(bucket).clear();
}

std::span<Uint128> BucketSorter::items_of(Span bins) const {
  return {split_.data() + bin_starts_[bins.begin], split_.data() + bin_starts_[bins.end]};
}

ItemTally BucketSorter::tally(Span bins) const {
  // Where each item takes one rank, only the last bin that has any needs a look.
  Span inspected = bins;
  if (source_.more_ranks_mask == 0) {
    inspected.begin = bins.end;
    while (inspected.begin > bins.begin && items_of(inspected).empty()) --inspected.begin;
  }
  ItemTally sum{.ranks = items_of({bins.begin, inspected.begin}).size()};
  for (const Uint128 item : items_of(inspected)) sum.add(item, source_.more_ranks_mask);
  return sum;
}

std::span<const Uint128> BucketSorter::next_batch(Member& member) {
  Span& bins = member.bins;
  while (bins.size() > 0 && member.sorter.has_room()) {
    Span taken{bins.begin, bins.begin + 1};
    while (taken.end < bins.end &&
           items_of({taken.begin, taken.end + 1}).size() <= BinSorter::kGroupItems) {
      ++taken.end;
    }
    const std::span items = items_of(taken);
    if (items.size() > BinSorter::kMostItems) {
      if (!member.sorter.is_empty()) break;
      bins.begin = taken.end;
      sort_in_memory(items);
      return items;
    }
    // The split has pushed the next bins out of the cache, and they load while these are sorted.
    for (std::size_t at = items.size(); at < 2 * items.size(); at += 4) {
      __builtin_prefetch(items.data() + at, 0, 2);
    }
    member.sorter.append_sorted(items);
    bins.begin = taken.end;
  }
  return member.sorter.take();
}

void BucketSorter::hand_over(const SortedRange& range) {
  std::size_t bin = 0;
  const std::size_t bin_count = bin_starts_.size() - 1;
  for (std::size_t number = 0; number < members_.size(); ++number) {
    const std::uint64_t end = std::uint64_t{bin_starts_.back()} * (number + 1) / members_.size();
    members_[number].bins.begin = bin;
    while (bin < bin_count && bin_starts_[bin + 1] <= end) ++bin;
    members_[number].bins.end = bin;
  }
  if (members_.size() > 1) {
    for_each_member([&](Member& member, std::size_t) { member.tally = tally(member.bins); });
  }

  std::vector<SortedRange> parts;
  SortedRange rest = range;
  for (Member& member : members_) {
    SortedRange& part = parts.emplace_back(rest);
    part.next_batch = [this, &member] { return next_batch(member); };
    if (member.bins.size() == 0 || member.bins.end == bin_count) continue;
    part.bounds.high = rest.bounds.low = (first_bin_ + member.bins.end) << shift_;
    part.ranks.end = rest.ranks.begin += member.tally.ranks;
    rest.previous = std::max(rest.previous, member.tally.greatest);
  }
  for_each_member([&](Member& member, std::size_t number) {
    if (member.bins.size() > 0) member.consumer->consume(parts[number]);
  });
}

void BucketSorter::finish() {
  for_each_member([](Member& member, std::size_t) { member.consumer->finish(); });
}

}  // namespace exsa
