#include "construct/sort/array_writer.h"

#include <algorithm>
#include <array>
#include <bit>

namespace exsa {
namespace {

/// Items are turned into entries this many at a time, in loops without unforeseeable branches.
constexpr std::size_t kStep = 1024;

/// What a step of items gives.
struct Entries {
  std::array<std::uint64_t, kStep> positions;
  std::array<std::uint8_t, kStep> lcp;
  std::array<std::uint8_t, kStep> branches;  ///< Meaningful for DNA only.
  std::array<std::uint16_t, kStep> irreducible;
  std::size_t irreducible_count;
};

EXSA_CPU_DISPATCH void derive_entries(const ItemLayout layout, Uint128 previous,
                                      std::span<const Uint128> items, Entries& entries) {
  // Multiplying by this and shifting by 16 turns equal bits into equal letters, without a division.
  const std::uint64_t reciprocal = divide_up(1 << 16, layout.letter_bits());
  std::uint64_t previous_length = layout.length(previous);
  std::size_t irreducible = 0;
  for (std::size_t at = 0; at < items.size(); ++at) {
    const Uint128 item = items[at];
    const std::uint64_t length = layout.length(item);
    const std::uint64_t equal = std::countl_zero(layout.key(item ^ previous)) * reciprocal >> 16;
    const std::uint64_t lcp = std::min(equal, std::min(length, previous_length));
    const bool tied = lcp == layout.key_letters();
    entries.positions[at] = layout.position(item);
    entries.lcp[at] = static_cast<std::uint8_t>(lcp | (tied ? kUnknownLcp : 0));
    entries.branches[at] = static_cast<std::uint8_t>(
        layout.key(item) << (lcp * kDnaBranchBits % 64) >> (64 - kDnaBranchBits));
    entries.irreducible[irreducible] = static_cast<std::uint16_t>(at);
    // In integers, so that the processor has no jump to mispredict.
    const unsigned letters_before_differ = layout.context(item ^ previous) != 0;
    const unsigned follows_break = layout.context(item) == 0;
    irreducible += unsigned{tied} & (letters_before_differ | follows_break);
    previous = item;
    previous_length = length;
  }
  entries.irreducible_count = irreducible;
}

/// Writes the prefix table's entries for ascending items.
class PrefixWriter {
 public:
  PrefixWriter(IntegerWriter entries, Span cells, std::uint64_t prefix_bits)
      : entries_(std::move(entries)), cells_(cells), shift_(64 - prefix_bits) {}

  void add(std::span<const Uint128> items, Rank first_rank) {
    const std::uint64_t end = cell_of(items.back()) + 1;
    if (end <= cells_.begin) return;
    if (end - cells_.begin > kStep) {
      for (const Uint128 item : items) fill_to(cell_of(item) + 1, first_rank++);
      return;
    }
    // With a few suffixes in each cell, counting is faster than looking for where cells end.
    std::array<std::uint16_t, kStep + 1> counts;
    std::fill_n(counts.begin(), end - cells_.begin + 1, 0);
    for (const Uint128 item : items) ++counts[cell_of(item) + 1 - cells_.begin];
    for (std::uint64_t at = 0; at < end - cells_.begin; ++at) {
      entries_.push(first_rank += counts[at]);
    }
    cells_.begin = end;
  }

  void finish(Rank end_rank) {
    fill_to(cells_.end, end_rank);
    entries_.flush();
  }

 private:
  std::uint64_t cell_of(Uint128 item) const {
    return static_cast<std::uint64_t>(item >> 64) >> shift_;
  }
  void fill_to(std::uint64_t end, Rank rank) {
    for (; cells_.begin < end; ++cells_.begin) entries_.push(rank);
  }

  IntegerWriter entries_;
  Span cells_;  ///< Those still to be written.
  std::uint64_t shift_;
};

}  // namespace

Span prefix_cells(const Bounds& bounds, std::uint64_t prefix_bits) {
  const auto first_cell_from = [&](Uint128 bound) {
    if (bound == 0) return std::uint64_t{0};
    return static_cast<std::uint64_t>((bound - 1) >> (128 - prefix_bits)) + 1 +
           (bound == Bounds().high);
  };
  return {first_cell_from(bounds.low), first_cell_from(bounds.high)};
}

ArrayWriter::ArrayWriter(const std::filesystem::path& directory, const IndexShape& shape,
                         const ItemLayout& layout, PairFile& neighbours, MemoryBudget& budget)
    : shape_(shape),
      layout_(layout),
      neighbours_(neighbours),
      budget_(budget),
      suffixes_(File::update(part_path(directory, Part::sa))),
      lcp_(File::update(part_path(directory, Part::lcp))),
      prefixes_(File::update(part_path(directory, Part::prefixes))) {
  if (built_branch_bits(shape) > 0) branches_.emplace(part_path(directory, Part::branches));
}

void ArrayWriter::write(const SortedRange& range, const Origin& origin) {
  const Span cells = prefix_cells(range.bounds, shape_.prefix_bits);
  IntegerWriter suffixes(suffixes_, shape_.position_bytes(), budget_,
                         range.ranks.begin - origin.rank);
  IntegerWriter lcp(lcp_, 1, budget_, range.ranks.begin - origin.rank);
  PrefixWriter prefixes({prefixes_, shape_.position_bytes(), budget_, cells.begin - origin.cell},
                        cells, shape_.prefix_bits);
  PairFile::Writer neighbours(neighbours_, budget_);
  std::optional<BranchFile::Writer> branches;
  if (branches_) branches.emplace(*branches_, range.ranks.begin, origin.rank, budget_);

  Entries entries;
  Rank rank = range.ranks.begin;
  Uint128 previous = 0;  // Its key is empty, so the first LCP comes out as zero.
  for (auto batch = range.next_batch(); !batch.empty(); batch = range.next_batch()) {
    for (std::size_t done = 0; done < batch.size(); done += kStep) {
      const std::span items = batch.subspan(done, std::min(kStep, batch.size() - done));
      derive_entries(layout_, previous, items, entries);
      if (rank == range.ranks.begin && rank > 0) {
        entries.lcp[0] = kUnknownLcp;
        neighbours.push(rank, rank);
      }
      for (const std::size_t at : std::span(entries.irreducible).first(entries.irreducible_count)) {
        neighbours.push(entries.positions[at],
                        layout_.position(at == 0 ? previous : items[at - 1]));
      }
      suffixes.append(std::span(entries.positions).first(items.size()));
      lcp.append_bytes(std::as_bytes(std::span(entries.lcp).first(items.size())));
      if (branches) branches->append(std::span(entries.branches).first(items.size()));
      prefixes.add(items, rank);
      previous = items.back();
      rank += items.size();
    }
  }
  suffixes.flush();
  lcp.flush();
  if (branches) branches->flush();
  prefixes.finish(rank);
  neighbours.flush();
  for (const File* file : {&suffixes_, &lcp_, &prefixes_}) file->start_sync();
}

void ArrayWriter::close() {
  for (File* file : {&suffixes_, &lcp_, &prefixes_}) file->close();
  if (branches_) branches_->close();
}

}  // namespace exsa
