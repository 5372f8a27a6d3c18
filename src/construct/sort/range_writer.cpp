#include "construct/sort/range_writer.h"

#include <algorithm>
#include <array>

#include "construct/sample/minimisers.h"

namespace exsa {
namespace {

/// Items are turned into entries this many at a time, in loops without unforeseeable branches.
constexpr std::size_t kStep = PendingArrays::Writer::kMostItems;

/// What a step of items gives.
struct Entries {
  std::array<std::uint64_t, kStep> positions;
  std::array<std::uint8_t, kStep> packed_lcps;
  std::array<std::uint8_t, kStep> followers;
  std::array<std::uint16_t, kStep> asking;  ///< The items that are tied, or have followers.
  std::size_t asking_count;
};

/// The packed LCPs must be there.
EXSA_CPU_DISPATCH void derive_entries(const ItemLayout layout, bool has_runs,
                                      std::span<const Uint128> items, Entries& entries) {
  const std::byte* const low_words = std::as_bytes(items).data();
  for (std::size_t at = 0; at < items.size(); ++at) {
    entries.positions[at] = layout.position(load<std::uint64_t>(low_words + at * sizeof(Uint128)));
  }
  std::size_t asking = 0;
  if (has_runs) {
    for (std::size_t at = 0; at < items.size(); ++at) {
      entries.followers[at] = static_cast<std::uint8_t>(ItemLayout::followers(items[at]));
      entries.asking[asking] = static_cast<std::uint16_t>(at);
      asking += ((entries.packed_lcps[at] & LcpPacking::kTied) | entries.followers[at]) != 0;
    }
  } else {
    LcpPacking::for_each_tied(
        std::span(entries.packed_lcps).first(items.size()),
        [&](std::size_t at) { entries.asking[asking++] = static_cast<std::uint16_t>(at); });
  }
  entries.asking_count = asking;
}

/// Writes the prefix table's entries for ascending items.
class PrefixWriter {
 public:
  PrefixWriter(IntegerWriter entries, std::uint64_t prefix_bits)
      : entries_(std::move(entries)), prefix_bits_(prefix_bits) {}

  void begin(const SortedRange& range) {
    slots_ = prefix_slots(range.bounds, prefix_bits_);
    rank_ = range.ranks.begin;
    entries_.move_to(slots_.begin);
  }

  void add(std::span<const Uint128> items) {
    const std::uint64_t shift = 64 - prefix_bits_;
    const auto slot_after = [=](Uint128 item) {
      return (static_cast<std::uint64_t>(item >> 64) >> shift) + 1;
    };
    const std::uint64_t first = slots_.begin;
    const std::uint64_t count = slot_after(items.back()) - first;
    if (count > kStep) {
      for (const Uint128 item : items) {
        fill_to(slot_after(item));
        rank_ += 1 + ItemLayout::followers(item);
      }
      return;
    }
    // With a few suffixes in each slot, it is faster to note the rank after each than to look for
    // where slots end.
    std::array<std::uint64_t, kStep + 1> ends;
    std::fill_n(ends.begin(), count + 1, rank_);
    std::uint64_t rank = rank_;
    for (const Uint128 item : items) {
      ends[slot_after(item) - first] = rank += 1 + ItemLayout::followers(item);
    }
    for (std::uint64_t at = 1; at < count; ++at) ends[at] = std::max(ends[at], ends[at - 1]);
    entries_.append(std::span(ends).first(count));
    slots_.begin += count;
    rank_ = rank;
  }

  void end() {
    fill_to(slots_.end);
    entries_.flush();
  }

 private:
  void fill_to(std::uint64_t end) {
    for (; slots_.begin < end; ++slots_.begin) entries_.push(rank_);
  }

  IntegerWriter entries_;
  std::uint64_t prefix_bits_;
  Span slots_;  ///< Those still to be written.
  std::uint64_t rank_ = 0;
};

class RangeWriter final : public RangeConsumer {
 public:
  RangeWriter(const SampledText& text, const IndexShape& shape, ArrayFiles& files,
              PendingArrays& pending, Workspace& workspace)
      : layout_(text.chunks.layout),
        coding_(shape),
        sampling_(text.sampling),
        has_runs_(pending.table().has_runs()),
        suffixes_(files.writer(Part::sa, shape.position_bytes(), workspace.memory())),
        prefixes_(files.writer(Part::prefixes, shape.position_bytes(), workspace.memory()),
                  shape.prefix_bits),
        pending_(pending, workspace) {}

  void consume(const SortedRange& range) override {
    suffixes_.move_to(range.ranks.begin);
    prefixes_.begin(range);
    pending_.move_to(range.ranks.begin);
    range.for_each_step(kStep, [&](Uint128 previous, std::span<const Uint128> items) {
      coding_.part_keys(layout_, previous, items, entries_.packed_lcps.data());
      derive_entries(layout_, has_runs_, items, entries_);
      if (!has_runs_) suffixes_.append(std::span(entries_.positions).first(items.size()));
      prefixes_.add(items);
      add_pending(previous, items);
    });
    prefixes_.end();
  }

  void finish() override {
    suffixes_.flush();
    pending_.finish();
  }

 private:
  void add_pending(Uint128 previous, std::span<const Uint128> items) {
    std::size_t appended = 0;
    const auto append_to = [&](std::size_t end) {
      pending_.append(std::span(entries_.packed_lcps).subspan(appended, end - appended),
                      &entries_.followers[appended], &entries_.positions[appended]);
      appended = end;
      if (pending_.is_full()) pending_.flush();
    };
    for (const std::size_t at : std::span(entries_.asking).first(entries_.asking_count)) {
      if (pending_.is_full()) append_to(at);
      const std::uint64_t distance = distance_to_pick(layout_.key(items[at]));
      const std::uint64_t after = sample_after(items[at]);
      if (LcpPacking::is_tied(entries_.packed_lcps[at])) {
        const Uint128 before = at == 0 ? previous : items[at - 1];
        pending_.ask_least_lcp({sample_after(before) + ItemLayout::followers(before), after},
                               distance);
      }
      if (const std::uint64_t count = entries_.followers[at]; count > 0) {
        pending_.ask_followers({after, after + count}, distance);
      }
    }
    append_to(items.size());
  }

  /// One more than the rank of the item's pick.
  std::uint64_t sample_after(Uint128 item) const {
    return layout_.tie(item) - layout_.key_letters() + 1;
  }

  std::uint64_t distance_to_pick(std::uint64_t key) {
    if (sampling_ == Sampling::everything) return 0;
    if (distance_ == 0 || key != key_) distance_ = KeyMinimisers(layout_).distance_to_pick(key);
    key_ = key;
    return distance_;
  }

  ItemLayout layout_;
  LcpPacking coding_;
  Sampling sampling_;
  bool has_runs_;
  IntegerWriter suffixes_;
  PrefixWriter prefixes_;
  PendingArrays::Writer pending_;
  Entries entries_{};
  std::uint64_t key_ = 0;
  std::uint64_t distance_ = 0;  ///< For that key.
};

}  // namespace

Span prefix_slots(const Bounds& bounds, std::uint64_t prefix_bits) {
  const auto first_slot_from = [&](Uint128 bound) {
    if (bound == 0) return std::uint64_t{0};
    return static_cast<std::uint64_t>((bound - 1) >> (128 - prefix_bits)) + 1 +
           (bound == Bounds().high);
  };
  return {first_slot_from(bounds.low), first_slot_from(bounds.high)};
}

Consumers range_writers(const SampledText& text, const IndexShape& shape, ArrayFiles& files,
                        PendingArrays& pending, Workspace& workspace) {
  return {.memory = 2 * IntegerWriter::kMemory + PendingArrays::Writer::memory(pending),
          .make = [&] {
            return std::make_unique<RangeWriter>(text, shape, files, pending, workspace);
          }};
}

}  // namespace exsa
