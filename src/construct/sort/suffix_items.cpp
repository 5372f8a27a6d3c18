#include "construct/sort/suffix_items.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>

#include "util/span.h"

namespace exsa {
namespace {

/// All that makes the items of a loaded chunk. Hot loops take a copy, which stays in registers.
struct ItemMaker {
  ItemLayout layout;
  ChunkCodes codes;
  Position chunk_begin;
  const std::uint64_t* anchors;
  const std::uint32_t* anchors_before;  ///< For each word of `anchors`.
  ChunkEntries::View ranks;
  const std::uint8_t* run_lengths;  ///< Null if no sample follows another.

  std::uint64_t pick(std::uint64_t offset) const {
    return anchors_before[offset / 64] + std::popcount(anchors[offset / 64] << (63 - offset % 64));
  }
  std::uint64_t run_length(std::uint64_t pick) const {
    return run_lengths == nullptr ? 1 : run_lengths[pick];
  }

  Uint128 full(std::uint64_t offset) const { return full(offset, pick(offset)); }
  Uint128 full(std::uint64_t offset, std::uint64_t sample) const {
    return layout.make(codes.word(offset) & layout.key_mask(),
                       layout.key_letters() + NameString::name_of(ranks[sample]),
                       chunk_begin + offset, run_length(sample) - 1);
  }

  Uint128 cut_short(const Stretch& stretch, std::uint64_t offset) const {
    const std::uint64_t length = stretch.break_offset - offset;
    return layout.make(layout.short_key(codes.word(offset), length), length, chunk_begin + offset);
  }
};

/// Bitmaps over the bits of a chunk's codes, in the same order: the first is the top bit.
struct BitMarks {
  const std::uint64_t* letter_starts;
  std::uint64_t* under;   ///< The bits from there on are less than the bounds.
  std::uint64_t* inside;  ///< They may be within the bounds.
};

/// Each pass sees every position and keeps a few. So the first bits of all keys are compared with
/// the bounds at once, a bit at a time, in vector code.
EXSA_CPU_DISPATCH void compare_first_bits(const std::uint64_t* __restrict words, std::size_t count,
                                          const Bounds bounds, std::uint64_t* __restrict under,
                                          std::uint64_t* __restrict inside) {
  constexpr unsigned kBits = 12;
  const auto low = static_cast<std::uint64_t>(bounds.low >> 64);
  const auto high = static_cast<std::uint64_t>(bounds.high >> 64);
  for (std::size_t at = 0; at < count; ++at) {
    std::uint64_t at_least_low = kAllOnes;
    std::uint64_t above_high = 0;
#pragma GCC unroll 12
    for (unsigned done = 0; done < kBits; ++done) {
      const unsigned bit = kBits - 1 - done;
      const std::uint64_t bits = bits_across(words[at], words[at + 1], bit);
      // This compares the keys at many positions with both bounds, one bit at a time from the
      // lowest. As in a subtraction, each bit either decides the comparison or keeps its carry.
      const std::uint64_t low_is_zero = (low >> (63 - bit) & 1) - 1;
      const std::uint64_t high_is_zero = (high >> (63 - bit) & 1) - 1;
      at_least_low = (bits & at_least_low) | (low_is_zero & (bits | at_least_low));
      above_high = (bits & above_high) | (high_is_zero & (bits | above_high));
    }
    under[at] = ~at_least_low;
    inside[at] = at_least_low & ~above_high;
  }
}

/// Lists the offsets of a stretch's full keys that may be within the bounds. `offsets` has room for
/// six more.
EXSA_CPU_DISPATCH std::size_t list_candidates(const BitMarks marks, const Stretch stretch,
                                              std::uint64_t letter_bits, Selector& selector,
                                              std::uint32_t* offsets) {
  const Span bits{stretch.begin * letter_bits, stretch.full_end * letter_bits};
  std::size_t count = 0;
  std::uint64_t below = 0;
  for (std::uint64_t word = bits.begin / 64; 64 * word < bits.end; ++word) {
    std::uint64_t valid = marks.letter_starts[word];
    if (64 * word < bits.begin || 64 * word + 64 > bits.end) [[unlikely]] {
      valid &=
          high_bits(bits.end - 64 * word) & ~high_bits(subtract_or_zero(bits.begin, 64 * word));
    }
    below += std::popcount(marks.under[word] & valid);
    std::uint64_t inside = marks.inside[word] & valid;
    std::uint32_t* next = offsets + count;
    count += std::popcount(inside);
    // Writing a few too many costs less than a loop whose end is mispredicted.
    do {
#pragma GCC unroll 6
      for (int step = 0; step < 6; ++step, inside &= inside - 1) {
        *next++ =
            static_cast<std::uint32_t>(64 * word + 63 - std::countr_zero(inside | high_bits(1)));
      }
    } while (inside != 0);
  }
  selector.count_below(below);
  const std::uint64_t reciprocal = divide_up(std::uint64_t{1} << 31, letter_bits);
  for (std::uint32_t& offset : std::span(offsets, count)) {
    offset = static_cast<std::uint32_t>(
        std::uint64_t{offset} * static_cast<std::uint32_t>(reciprocal) >> 31);
  }
  return count;
}

/// The commonest case, in which the compiler knows the shifts.
void select_plain_dna(ItemMaker maker, std::span<const std::uint32_t> offsets, Selector& selector) {
  maker.codes.letter_bits = 2;
  maker.run_lengths = nullptr;
  // Two short chains of loads overlap better than one long one.
  constexpr std::size_t kPicksAtOnce = 256;
  std::array<std::uint32_t, kPicksAtOnce> picks;
  for (; !offsets.empty(); offsets = offsets.subspan(std::min(kPicksAtOnce, offsets.size()))) {
    const std::size_t count = std::min(kPicksAtOnce, offsets.size());
    for (std::size_t at = 0; at < count; ++at)
      picks[at] = static_cast<std::uint32_t>(maker.pick(offsets[at]));
    for (std::size_t at = 0; at < count; ++at)
      selector.offer_likely(maker.full(offsets[at], picks[at]));
  }
}

EXSA_CPU_DISPATCH Selector select_items(const ItemMaker maker, const Stretch stretch,
                                        std::span<std::uint32_t> offsets, Selector selector) {
  if (maker.run_lengths == nullptr && maker.codes.letter_bits == 2) {
    select_plain_dna(maker, std::exchange(offsets, {}), selector);
  }
  if (maker.run_lengths != nullptr) {
    std::size_t heads = 0;
    for (const std::uint32_t offset : offsets) {
      offsets[heads] = offset;
      heads += maker.run_lengths[maker.pick(offset)] != 0;
    }
    offsets = offsets.first(heads);
  }
  for (const std::uint32_t offset : offsets) {
    const Uint128 item = maker.full(offset);
    selector.offer(item, 1 + ItemLayout::followers(item));
  }
  for (std::uint64_t offset = stretch.full_end; offset < stretch.end; ++offset) {
    selector.offer(maker.cut_short(stretch, offset));
  }
  return selector;
}

/// Fills in the counts before each word, and returns the total.
EXSA_CPU_DISPATCH std::uint64_t count_bits(std::span<const std::uint64_t> words,
                                           std::uint32_t* before) {
  std::uint32_t total = 0;
  for (const std::uint64_t word : words) {
    *before++ = total;
    total += std::popcount(word);
  }
  return total;
}

class SuffixScanner final : public ItemScanner {
 public:
  SuffixScanner(const RankedSample& sample, const std::optional<File>& run_lengths,
                MemoryBudget& budget)
      : layout_(sample.chunks.layout),
        sample_(sample),
        code_words_(sample.chunks.chunk_words() * layout_.letter_bits()),
        text_(sample.chunks, budget),
        marks_(sample.chunks, budget),
        anchors_before_(budget, sample.chunks.chunk_words()),
        ranks_(sample.ranks, sample.entry_bytes(), sample.chunks.chunk_positions, budget),
        bitmaps_(budget, 3 * code_words_),
        offsets_(budget, sample.chunks.chunk_positions + 16, Contents::any),
        items_(budget, sample.chunks.chunk_positions, Contents::any) {
    if (run_lengths) {
      run_lengths_.emplace(*run_lengths, 1, sample.chunks.chunk_positions, budget);
    }
    for (std::uint64_t bit = 0; bit < 64 * code_words_; bit += layout_.letter_bits()) {
      bitmaps_[bit / 64] |= high_bits(1) >> bit % 64;
    }
  }

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    if (!text_.load(chunk)) return {};
    const ItemMaker maker = load_ranks(chunk);
    const BitMarks marks{&bitmaps_[0], &bitmaps_[code_words_], &bitmaps_[2 * code_words_]};
    compare_first_bits(maker.codes.first_word(), code_words_, bounds, marks.under, marks.inside);
    Selector selector(bounds, items_.data());
    text_.for_each_stretch([&](const Stretch& stretch) {
      const std::size_t count =
          list_candidates(marks, stretch, layout_.letter_bits(), selector, offsets_.data());
      selector = select_items(maker, stretch, offsets_.first(count), selector);
    });
    return selector.selection();
  }

  /// An item is chosen in proportion to its ranks: the head of a run also if it lies a little after
  /// the chosen position.
  std::span<const Uint128> splitters(std::uint64_t chunk, std::uint64_t stride) override {
    if (!text_.load(chunk)) return {};
    const ItemMaker maker = load_ranks(chunk);
    const std::uint64_t longest_run = run_lengths_ ? ItemLayout::kLongestRun : 1;
    std::size_t count = 0;
    text_.for_each_stretch([&](const Stretch& stretch) {
      for (Position block = round_down(text_.begin() + stretch.begin, stride);
           block < text_.begin() + stretch.end; block += stride) {
        for (std::uint64_t after = 0; after < longest_run; ++after) {
          const std::uint64_t offset =
              block + (splitter_in(block, stride) + after) % stride - text_.begin();
          if (!Span{stretch.begin, stretch.end}.contains(offset)) continue;
          const bool is_full = offset < stretch.full_end;
          if (after >= (is_full ? maker.run_length(maker.pick(offset)) : 1)) continue;
          items_[count++] = is_full ? maker.full(offset) : maker.cut_short(stretch, offset);
        }
      }
    });
    return items_.first(count);
  }

 private:
  ItemMaker load_ranks(std::uint64_t chunk) {
    marks_.load_anchors(sample_.marks, chunk);
    const std::uint64_t count = count_bits(marks_.anchors(), anchors_before_.data());
    const std::uint64_t before = marks_.samples_before();
    const std::byte* run_lengths = run_lengths_ ? run_lengths_->load(before, count).bytes : nullptr;
    return {.layout = layout_,
            .codes = text_.codes(),
            .chunk_begin = text_.begin(),
            .anchors = marks_.anchors().data(),
            .anchors_before = anchors_before_.data(),
            .ranks = ranks_.load(before, count),
            .run_lengths = reinterpret_cast<const std::uint8_t*>(run_lengths)};
  }

  ItemLayout layout_;
  const RankedSample& sample_;
  std::uint64_t code_words_;
  TextChunk text_;
  ChunkMarks marks_;
  Buffer<std::uint32_t> anchors_before_;
  ChunkEntries ranks_;
  std::optional<ChunkEntries> run_lengths_;
  Buffer<std::uint64_t> bitmaps_;
  Buffer<std::uint32_t> offsets_;
  Buffer<Uint128> items_;
};

}  // namespace

ItemSource suffix_items(const RankedSample& sample, const std::optional<File>& run_lengths,
                        std::uint64_t suffix_count, MemoryBudget& budget) {
  return {
      .chunk_count = sample.chunks.chunk_count(),
      .rank_count = suffix_count,
      .make_scanner = [&] { return std::make_unique<SuffixScanner>(sample, run_lengths, budget); },
      .more_ranks_mask = run_lengths ? ItemLayout::kLongestRun - 1 : 0};
}

}  // namespace exsa
