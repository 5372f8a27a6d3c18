#include "construct/sort/suffix_items.h"

#include <algorithm>
#include <bit>

#include "construct/rank/names.h"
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
  const std::byte* ranks;  ///< First that of the last sample of earlier chunks, then the chunk's.
  std::uint64_t rank_bytes;

  std::uint64_t context(const Stretch& stretch, std::uint64_t offset) const {
    const std::uint64_t code = codes.word(offset - 1) >> (64 - codes.letter_bits);
    return stretch.follows_break && offset == stretch.begin ? 0 : code + 1;
  }

  Uint128 full(const Stretch& stretch, std::uint64_t offset) const {
    const std::uint64_t sample =
        anchors_before[offset / 64] + std::popcount(anchors[offset / 64] << (63 - offset % 64));
    const std::uint64_t rank =
        load<std::uint64_t>(ranks + sample * rank_bytes) & low_bits(8 * rank_bytes);
    return layout.make(codes.word(offset) & layout.key_mask(), layout.key_letters() + rank,
                       chunk_begin + offset, context(stretch, offset));
  }

  Uint128 cut_short(const Stretch& stretch, std::uint64_t offset) const {
    const std::uint64_t length = stretch.break_offset - offset;
    return layout.make(layout.short_key(codes.word(offset), length), length, chunk_begin + offset,
                       context(stretch, offset));
  }
};

struct Tally {
  Uint128* next;
  std::uint64_t below = 0;
};

/// Each pass sees every position and keeps a few, so 64 keys at a time are first compared with
/// the bounds in vector code, and only those inside become items.
EXSA_CPU_DISPATCH Tally select_items(const ItemMaker maker, const Stretch stretch,
                                     const Bounds bounds, Tally tally) {
  const auto offer = [&](Uint128 item) {
    *tally.next = item;
    tally.next += item - bounds.low < bounds.high - bounds.low;
    tally.below += item < bounds.low;
  };
  const std::uint64_t lowest = maker.layout.key(bounds.low);
  const std::uint64_t highest = maker.layout.key(bounds.high) | ~maker.layout.key_mask();
  for (std::uint64_t group = stretch.begin / 64; 64 * group < stretch.full_end; ++group) {
    std::uint64_t under = 0;
    std::uint64_t over = 0;
    maker.codes.for_each_word(group, [&](std::uint64_t place, std::uint64_t word) {
      under |= std::uint64_t{word < lowest} << place;
      over |= std::uint64_t{word > highest} << place;
    });
    const std::uint64_t valid = stretch.mask(group, stretch.full_end);
    tally.below += std::popcount(under & valid);
    for (std::uint64_t inside = valid & ~under & ~over; inside != 0; inside &= inside - 1) {
      offer(maker.full(stretch, 64 * group + std::countr_zero(inside)));
    }
  }
  for (std::uint64_t offset = stretch.full_end; offset < stretch.end; ++offset) {
    offer(maker.cut_short(stretch, offset));
  }
  return tally;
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
  SuffixScanner(const ChunkedText& chunks, const RankedSample& sample, MemoryBudget& budget)
      : layout_(chunks.layout),
        sample_(sample),
        rank_bytes_(NameString::rank_bytes(sample.size)),
        text_(chunks, budget),
        marks_(chunks, budget),
        anchors_before_(budget, chunks.chunk_words()),
        ranks_(budget, (chunks.chunk_positions + 1) * rank_bytes_ + sizeof(std::uint64_t)),
        items_(budget, chunks.chunk_positions) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    if (!text_.load(chunk)) return {};
    const ItemMaker maker = load_ranks(chunk);
    Tally tally{.next = items_.data()};
    text_.for_each_stretch(
        [&](const Stretch& stretch) { tally = select_items(maker, stretch, bounds, tally); });
    return {{items_.data(), tally.next}, tally.below};
  }

  std::span<const Uint128> splitters(std::uint64_t chunk, std::uint64_t stride) override {
    if (!text_.load(chunk)) return {};
    const ItemMaker maker = load_ranks(chunk);
    std::size_t count = 0;
    text_.for_each_stretch([&](const Stretch& stretch) {
      for (Position block = round_down(text_.begin() + stretch.begin, stride);
           block < text_.begin() + stretch.end; block += stride) {
        const std::uint64_t offset = splitter_in(block, stride) - text_.begin();
        if (!Span{stretch.begin, stretch.end}.contains(offset)) continue;
        items_[count++] = offset < stretch.full_end ? maker.full(stretch, offset)
                                                    : maker.cut_short(stretch, offset);
      }
    });
    return items_.first(count);
  }

 private:
  ItemMaker load_ranks(std::uint64_t chunk) {
    marks_.load_anchors(sample_.marks, chunk);
    const std::uint64_t count = count_bits(marks_.anchors(), anchors_before_.data());
    const std::uint64_t before = marks_.samples_before();
    const std::span wanted = ranks_.first((count + 1) * rank_bytes_);
    sample_.ranks.read(subtract_or_zero(before, 1) * rank_bytes_,
                       wanted.subspan(before == 0 ? rank_bytes_ : 0));
    return {.layout = layout_,
            .codes = text_.codes(),
            .chunk_begin = text_.begin(),
            .anchors = marks_.anchors().data(),
            .anchors_before = anchors_before_.data(),
            .ranks = ranks_.data(),
            .rank_bytes = rank_bytes_};
  }

  ItemLayout layout_;
  const RankedSample& sample_;
  unsigned rank_bytes_;
  TextChunk text_;
  ChunkMarks marks_;
  Buffer<std::uint32_t> anchors_before_;
  Buffer<std::byte> ranks_;
  Buffer<Uint128> items_;
};

}  // namespace

ItemSource suffix_items(const ChunkedText& chunks, const RankedSample& sample,
                        std::uint64_t suffix_count, MemoryBudget& budget) {
  return {.chunk_count = chunks.chunk_count(), .item_count = suffix_count, .make_scanner = [&] {
            return std::make_unique<SuffixScanner>(chunks, sample, budget);
          }};
}

}  // namespace exsa
