#include "search/align/long/anchors.h"

#include <algorithm>
#include <array>
#include <memory>

#include "search/align/long/target_text.h"
#include "search/lookup/lookups.h"
#include "text/letter_packing.h"
#include "util/tasks.h"

namespace exsa {
namespace {

/// The words of a seed's look-up. Its tag is 1 for the reverse complement.
enum SeedWord { kSeedKey, kSeedMiddle, kSeedWords };

/// Of the first `length` bases of a word.
std::uint64_t turned_word(std::uint64_t word, std::uint64_t length) {
  return reverse_pairs(~word) << (64 - 2 * length);
}

class SeedMatchCollector final : public LookupVisitor {
 public:
  SeedMatchCollector(const IndexShape& shape, const LongPreset& preset, SeedMatches& matches)
      : axis_(shape), preset_(preset), feeder_(matches) {}

  void visit(const Lookup& lookup, const Found& found) override {
    for (const std::uint64_t position : found.positions) {
      const Span bases{position, position + preset_.seed_length};
      feeder_.push({.query = lookup.words[kSeedMiddle],
                    .is_frequent = found.count > preset_.most_copies,
                    .target = (lookup.tag != 0 ? axis_.mirror(bases) : bases).begin +
                              preset_.seed_length / 2});
    }
  }
  void finish() override { feeder_.flush(); }

 private:
  TargetAxis axis_;
  const LongPreset& preset_;
  SeedMatches::Feeder feeder_;
};

/// Calls `visit` with the start of each seed that starts in a slice of the batch's text.
template <class Visitor>
void for_each_seed(QueryBatch::Reader& queries, TextReader& text, const LongPreset& preset,
                   Span slice, Visitor&& visit) {
  while (slice.begin < slice.end) {
    const Span query = queries.strand_at(slice.begin);
    const std::uint64_t stride = preset.stride_for(query.size());
    const std::uint64_t last = std::min(slice.end, query.end);
    text.for_each_stretch(slice.begin, last, [&](Position begin, Position end) {
      const std::uint64_t stop = std::min(last, subtract_or_zero(end + 1, preset.seed_length));
      const std::uint64_t first = query.begin + divide_up(begin - query.begin, stride) * stride;
      for (std::uint64_t start = first; start < stop; start += stride) visit(start);
    });
    slice.begin = query.end + 1;
  }
}

}  // namespace

FieldBits<SeedMatch> seed_match_bits(const QueryBatch& batch, const IndexShape& shape) {
  return {batch.position_bits(), 1, bits_for(TargetAxis(shape).length())};
}

void match_seeds(IndexAccess& access, const QueryBatch& batch, Span positions,
                 const LongPreset& preset, SeedMatches& matches, const Progress& progress) {
  constexpr std::uint64_t kSlice = 256 * kKiB;
  constexpr Caching kQueryCaching{.bytes = 128 * kKiB, .block_bytes = 32 * kKiB};
  const IndexShape& shape = access.index().shape();
  const std::uint32_t strands = shape.both_strands ? 1 : 2;
  const std::uint64_t seeds =
      positions.size() / preset.stride_for(batch.text().length / batch.size());
  Lookups lookups(access, {.expected = strands * seeds,
                           .expected_words = kSeedWords,
                           .most = preset.most_copies,
                           .thread_memory = QueryBatch::Reader::kMemory + 2 * kQueryCaching.bytes,
                           .make_visitor = [&](BinarySearch& /*search*/) {
                             return std::make_unique<SeedMatchCollector>(shape, preset, matches);
                           }});
  const double asked = access.sweeps() ? 0.2 : 1;
  const std::uint64_t slice_count = divide_up(positions.size(), kSlice);
  run_tasks(lookups.threads(), slice_count, [&](TaskQueue& slices) {
    QueryBatch::Reader queries(batch);
    TextReader text(batch.text(), access.workspace().memory(), kQueryCaching);
    Lookups::Asker asker(lookups);
    const auto ask = [&](std::uint64_t start) {
      const std::uint64_t key = text.word(start) & ~low_bits(64 - 2 * preset.seed_length);
      for (std::uint32_t strand = 0; strand < strands; ++strand) {
        const std::array words{strand == 0 ? key : turned_word(key, preset.seed_length),
                               start + preset.seed_length / 2};
        asker.ask({.words = words,
                   .tag = strand,
                   .key_length = static_cast<std::uint8_t>(preset.seed_length),
                   .want = Want::sample});
      }
    };
    while (const auto slice = slices.next()) {
      progress(asked * share(*slice, slice_count));
      const std::uint64_t from = positions.begin + *slice * kSlice;
      for_each_seed(queries, text, preset, {from, std::min(positions.end, from + kSlice)}, ask);
    }
    asker.finish();
  });
  lookups.finish(part_of(progress, asked, 1));
}

}  // namespace exsa
