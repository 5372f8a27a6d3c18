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
  SampleScanner(const ChunkedText& chunks, Sampling sampling, const File& marks_file,
                MemoryBudget& budget)
      : layout_(chunks.layout),
        sampling_(sampling),
        marks_file_(marks_file),
        text_(chunks, budget),
        marks_(chunks, budget),
        repeat_reader_(chunks.text, budget, {.bytes = 64 * kKiB, .block_bytes = 16 * kKiB}),
        items_(budget, chunks.chunk_positions) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    std::size_t count = 0;
    std::uint64_t below = 0;
    for_each_sample(chunk, [&](std::uint64_t offset, std::uint64_t number) {
      const Uint128 item = items_[count] = make_item(offset, number);
      below += item < bounds.low;
      count += item >= bounds.low && item < bounds.high;
    });
    return {items_.first(count), below};
  }

  std::span<const Uint128> splitters(std::uint64_t chunk, std::uint64_t stride) override {
    std::size_t count = 0;
    for_each_sample(chunk, [&](std::uint64_t offset, std::uint64_t number) {
      if (number != splitter_in(number, stride)) return;
      items_[count++] = layout_.without_position(make_item(offset, number));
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
    for (std::uint64_t group = 0; group < marks_.samples().size(); ++group) {
      for (std::uint64_t bits = marks_.samples()[group]; bits != 0; bits &= bits - 1) {
        visit(64 * group + std::countr_zero(bits), number++);
      }
    }
  }

  Uint128 make_item(std::uint64_t offset, std::uint64_t number) {
    const Position position = text_.begin() + offset;
    const std::uint64_t word = text_.codes().word(offset);
    const std::uint64_t length = text_.reader().next_break(position) - position;
    if (length < layout_.key_letters()) {
      return layout_.make(layout_.short_key(word, length), length, number, 0);
    }
    const std::uint64_t key = word & layout_.key_mask();
    return layout_.make(key, full_key_tie(key, position), number, 0);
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
    return repeat_.rises ? layout_.largest_tie() - length : length;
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

ItemSource sample_items(const ChunkedText& chunks, Sampling sampling, const File& marks,
                        std::uint64_t sample_count, MemoryBudget& budget) {
  return {.chunk_count = chunks.chunk_count(),
          .item_count = sample_count,
          .make_scanner = [&chunks, sampling, &marks, &budget] {
            return std::make_unique<SampleScanner>(chunks, sampling, marks, budget);
          }};
}

}  // namespace exsa
