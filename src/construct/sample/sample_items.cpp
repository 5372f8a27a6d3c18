#include "construct/sample/sample_items.h"

#include <algorithm>
#include <bit>

#include "util/span.h"

namespace exsa {
namespace {

/// The shortest period of a full key, if it is at most half of the key, or else zero.
EXSA_CPU_DISPATCH unsigned short_period(std::uint64_t key, std::uint64_t key_mask,
                                        unsigned letter_bits, unsigned key_letters) {
  std::uint64_t periods = 0;
  for (std::uint64_t period = 1; period <= 16; ++period) {
    const std::uint64_t shift = period * letter_bits % 64;
    periods |= std::uint64_t{((key ^ key << shift) & key_mask << shift) == 0} << period;
  }
  periods &= low_bits(key_letters / 2 + 1);
  return periods == 0 ? 0 : static_cast<unsigned>(std::countr_zero(periods));
}

class SampleScanner final : public ItemScanner {
 public:
  SampleScanner(const SampledText& text, MemoryBudget& budget)
      : layout_(text.chunks.layout),
        sampling_(text.sampling),
        marks_file_(text.marks),
        text_(text.chunks, budget),
        marks_(text.chunks, budget),
        repeat_reader_(text.chunks.text, budget, {.bytes = 64 * kKiB, .block_bytes = 16 * kKiB}),
        items_(budget, text.chunks.chunk_positions, Contents::any) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    Selector selector(bounds, items_.data());
    for_each_sample(chunk, [&](const Stretch& stretch, std::uint64_t offset, std::uint64_t number) {
      selector.offer(make_item(stretch, offset, number));
    });
    return selector.selection();
  }

  std::span<const Uint128> splitters(std::uint64_t chunk, std::uint64_t stride) override {
    std::size_t count = 0;
    std::uint64_t chosen = kAllOnes;
    for_each_sample(chunk, [&](const Stretch& stretch, std::uint64_t offset, std::uint64_t number) {
      if ((number ^ chosen) >= stride) chosen = splitter_in(number, stride);
      if (number == chosen) items_[count++] = make_item(stretch, offset, number);
    });
    return items_.first(count);
  }

 private:
  /// A tandem repeat that was followed to its end.
  struct Repeat {
    Span span;
    unsigned period = 0;
    bool rises = false;  ///< The letter that ends it is greater than the one that would go on.
  };

  template <class Visitor>
  void for_each_sample(std::uint64_t chunk, Visitor visit) {
    if (!text_.load(chunk)) return;
    marks_.load(marks_file_, chunk);
    std::uint64_t number = marks_.samples_before();
    text_.for_each_stretch([&](const Stretch& stretch) {
      marks_.for_each_sample(stretch.begin, stretch.break_offset,
                             [&](std::uint64_t offset) { visit(stretch, offset, number++); });
    });
  }

  Uint128 make_item(const Stretch& stretch, std::uint64_t offset, std::uint64_t number) {
    const std::uint64_t word = text_.codes().word(offset);
    const std::uint64_t length = stretch.break_offset - offset;
    if (length < layout_.key_letters()) {
      return layout_.make(layout_.short_key(word, length), length, number);
    }
    const std::uint64_t key = word & layout_.key_mask();
    return layout_.make(key, full_key_tie(key, text_.begin() + offset), number);
  }

  /// In a homopolymer or a microsatellite, nearly every period has a sample and all have one key,
  /// which is the worst case for ranking. But their order follows from how the repeat ends. One
  /// that "falls" ends in a lesser letter than would continue it, and one that "rises" in a
  /// greater:
  ///
  ///     CCA < CCCA < CCCCA < CCCCT < CCCT < CCT
  ///
  /// So those that fall come first, shortest first, and then those that rise, longest first.
  std::uint64_t full_key_tie(std::uint64_t key, Position position) {
    const unsigned letters = layout_.key_letters();
    if (sampling_ == Sampling::everything) return letters;
    const unsigned period = short_period(key, layout_.key_mask(), layout_.letter_bits(), letters);
    if (period == 0) return letters;

    if (period != repeat_.period || position < repeat_.span.begin ||
        position + letters > repeat_.span.end) {
      follow_repeat(position, period);
    }
    const std::uint64_t length = repeat_.span.end - position;
    return repeat_.rises ? layout_.largest_tie() - length : length + 1;
  }

  void follow_repeat(Position position, unsigned period) {
    TextReader& text = repeat_reader_;
    const Position end = position + period + text.common_prefix(position, text, position + period);
    repeat_ = {.span = {position, end},
               .period = period,
               .rises = !text.is_break(end) && text.code(end) > text.code(end - period)};
  }

  ItemLayout layout_;
  Sampling sampling_;
  const File& marks_file_;
  TextChunk text_;
  ChunkMarks marks_;
  TextReader repeat_reader_;
  Repeat repeat_;
  Buffer<Uint128> items_;
};

}  // namespace

ItemSource sample_items(const SampledText& text, MemoryBudget& budget) {
  return {.chunk_count = text.chunks.chunk_count(),
          .rank_count = text.sample_count,
          .make_scanner = [&] { return std::make_unique<SampleScanner>(text, budget); },
          .together_bits = text.chunks.layout.bits_after_tie()};
}

}  // namespace exsa
