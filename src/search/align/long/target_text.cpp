#include "search/align/long/target_text.h"

#include <algorithm>

namespace exsa {

TargetText::TargetText(const StoredIndex& index, MemoryBudget& budget)
    : TargetAxis(index.shape()),
      text_(index.text(), budget, {.bytes = 256 * kKiB, .block_bytes = kPageBytes}),
      records_(index, budget, 256 * kKiB) {}

std::string_view TargetText::view(std::int64_t begin, std::int64_t size) {
  if (size == 0) return {};
  if (begin < held_from_ || begin + size > held_from_ + std::ssize(held_)) {
    constexpr std::uint64_t kBehind = 64;
    constexpr std::uint64_t kAhead = 1024;
    const std::uint64_t half = length() / 2;
    const Span strand = is_reverse(begin) ? Span{half, length() - 1} : Span{0, half - 1};
    const Span held{std::max(strand.begin, subtract_or_zero(begin, kBehind)),
                    std::min(strand.end, begin + size + kAhead)};
    held_from_ = static_cast<std::int64_t>(held.begin);
    held_ = text_.extract(forward(held).begin, held.size());
    if (is_reverse(begin)) held_ = reverse_complement(held_);
  }
  return std::string_view(held_).substr(begin - held_from_, size);
}

Span TargetText::record_at(std::uint64_t position) {
  const Span record = records_.at(forward({position, position + 1}).begin).positions;
  return is_reverse(position) ? mirror(record) : record;
}

}  // namespace exsa
