#include "construct/lcp/match_end_table.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "extmem/memory_share.h"
#include "extmem/memory_sort.h"

namespace exsa {
namespace {

/// An entry has the offset in its segment above the end, in this many bits.
constexpr unsigned kEndBits = 40;
/// Entries are few, so small blocks do.
constexpr MemoryShare kEntryWriterShare{1, 4};

EXSA_CPU_DISPATCH void count_entries(std::span<MatchEndTable::Segment::Word> words) {
  std::uint64_t count = 0;
  for (auto& word : words) {
    word.count_before = std::exchange(count, count + std::popcount(word.irreducible));
  }
}

EXSA_CPU_DISPATCH void subtract_from_ends(const MatchEndTable::Segment::Word* words,
                                          const std::uint64_t* ends, Position begin,
                                          unsigned branch_bits,
                                          std::span<const std::uint32_t> offsets,
                                          std::uint64_t* lcp) {
  for (const std::uint32_t offset : offsets) {
    const auto& word = words[offset / 64];
    const std::uint64_t count =
        word.count_before + std::popcount(word.irreducible << (63 - offset % 64));
    *lcp++ = ends[count] - ((begin + offset) << branch_bits);
  }
}

}  // namespace

MatchEndTable::MatchEndTable(const PairFile& match_ends, std::uint64_t text_length,
                             unsigned segment_bits, unsigned branch_bits, Workspace& workspace,
                             std::uint64_t memory)
    : segment_bits_(segment_bits),
      branch_bits_(branch_bits),
      entries_(workspace, divide_up(text_length, std::uint64_t{1} << segment_bits)),
      ends_before_(workspace.memory(), entries_.count() + 1) {
  BucketWriter writer(entries_, kEntryWriterShare.of(memory));
  match_ends.for_each(workspace.memory(), [&](Position position, Position end) {
    const std::size_t segment = position >> segment_bits;
    writer.push(segment, (position & low_bits(segment_bits)) << kEndBits | end);
    ends_before_[segment + 1] = std::max(ends_before_[segment + 1], end);
  });
  writer.finish();
  // Ends never decrease along the text, so the last is the greatest.
  for (std::size_t segment = 1; segment < ends_before_.size(); ++segment) {
    ends_before_[segment] = std::max(ends_before_[segment], ends_before_[segment - 1]);
  }
}

MatchEndTable::Segment::Segment(MatchEndTable& table, MemoryBudget& budget)
    : table_(table), words_(budget, divide_up(std::uint64_t{1} << table.segment_bits_, 64)) {
  std::uint64_t largest = 0;
  for (std::size_t segment = 0; segment < table.entries_.count(); ++segment) {
    largest = std::max(largest, table.entries_.stored_bytes(segment));
  }
  ends_ = Buffer<std::uint64_t>(budget, largest / sizeof(std::uint64_t) + 1);
}

void MatchEndTable::Segment::load(std::size_t segment) {
  begin_ = segment << table_.segment_bits_;
  std::ranges::fill(words_, Word{});
  const std::size_t count = table_.entries_.item_bytes(segment) / sizeof(std::uint64_t);
  const std::span entries = table_.entries_.take(segment, ends_.first(ends_.size())).first(count);
  sort_in_memory(entries);

  // The ends move up by one place, behind the last end of the earlier segments. Then `ends_[k]`
  // serves any position that has k of this segment's entries at or before it, even for k = 0.
  Position end = table_.ends_before_[segment];
  for (std::uint64_t& entry : entries) {
    const std::uint64_t offset = entry >> kEndBits;
    words_[offset / 64].irreducible |= std::uint64_t{1} << offset % 64;
    end = std::exchange(entry, end) & low_bits(kEndBits);
  }
  ends_[count] = end;
  count_entries(words_.first(words_.size()));
}

void MatchEndTable::Segment::look_up(std::span<const std::uint32_t> offsets,
                                     std::span<std::uint64_t> lcp) const {
  subtract_from_ends(words_.data(), ends_.data(), begin_, table_.branch_bits_, offsets, lcp.data());
}

}  // namespace exsa
