#include "search/align/long/preset.h"

#include <algorithm>
#include <array>

#include "search/align/shared/align_settings.h"
#include "search/lookup/binary_search.h"
#include "search/mems/seeds.h"

namespace exsa {
namespace {

void take_given_scores(const LongScores& given, LongPreset& preset) {
  const auto take = [](const Setting& setting, std::optional<int> value, int least, int most,
                       auto& score) {
    if (!value) return;
    check_range(setting, *value, least, most);
    score = *value;
  };
  PathScores& scores = preset.scores;
  const int usual_match = scores.match;
  constexpr int kStep = LongScores::kMostPerBase;
  constexpr int kOpen = LongScores::kMostToOpen;
  take({"LongScores::match", "-A"}, given.match, 1, kStep, scores.match);
  take({"LongScores::mismatch", "-B"}, given.mismatch, 1, 2 * kStep, scores.mismatch);
  take({"LongScores::gap_open", "-O"}, given.gap_open, 0, kOpen, scores.gap_open);
  take({"LongScores::gap_extend", "-E"}, given.gap_extend, 1, kStep, scores.gap_extend);
  take({"LongScores::long_gap_open", "-O"}, given.long_gap_open, 0, kOpen, scores.long_gap_open);
  take({"LongScores::long_gap_extend", "-E"}, given.long_gap_extend, 1, kStep,
       scores.long_gap_extend);
  // The limits stay the same in matching bases.
  scores.z_drop = scores.z_drop * scores.match / usual_match;
  preset.least_merit = preset.least_merit * scores.match / usual_match;
  take({"LongScores::least", "--min-score"}, given.least, 0, std::numeric_limits<int>::max(),
       preset.least_merit);
}

}  // namespace

LongPreset::LongPreset(QueryKind kind, const IndexShape& shape, const AlignOptions& options)
    // Each genome of a collection may have a copy or two of a seed that is no repeat.
    : most_copies(std::min<std::uint64_t>(48 + 2 * shape.genome_count(), 1024)),
      shortest_move(kind == QueryKind::assembly ? 50 : 1000),
      secondary(options.secondary) {
  const std::uint64_t rare = std::max<std::uint64_t>(rare_length(shape), 12);
  // The scores of reads are minimap2's. Those of assemblies stay positive up to 20% divergence.
  if (kind == QueryKind::ont) {
    scores = {2, 4, 4, 2, 24, 1, 400};
    least_merit = 80;
    seed_length = rare + 1;
    stride = 12;
    quality_per_difference = 8;
  } else if (kind == QueryKind::hifi) {
    scores = {1, 4, 6, 2, 26, 1, 200};
    least_merit = 50;
    seed_length = std::max<std::uint64_t>(rare + 3, 25);
    stride = 64;
    quality_per_difference = 15;
  } else {
    scores = {2, 6, 10, 3, 50, 1, 300};
    least_merit = 100;
    seed_length = rare + 4;
    stride = 32;
    quality_per_difference = 10;
  }
  take_given_scores(options.long_scores, *this);
}

std::uint64_t LongPreset::stride_for(std::uint64_t query_length) const {
  constexpr std::uint64_t kEnoughSeeds = 128;
  constexpr std::uint64_t kLeastStride = 4;
  return std::clamp(query_length / kEnoughSeeds, kLeastStride, stride);
}

QueryKind kind_of_long_reads(const StoredIndex& index, std::span<const std::string_view> reads,
                             MemoryBudget& budget) {
  constexpr std::size_t kWordLength = 25;
  constexpr std::size_t kSpacing = 401;
  constexpr double kShareAtOnePercentErrors = 0.78;
  const Caching caching = Caching::random(64 * kKiB);
  BinarySearch search(index, budget, caching, caching);
  const auto occurs = [&](std::string_view word) {
    std::array<std::uint64_t, 2> packed{};
    return pack_letters(LetterCodes::of(Alphabet::dna), word, packed.data()) &&
           search.find(PackedPattern{packed.data(), 0, word.size()}).size() > 0;
  };
  std::uint64_t tried = 0;
  std::uint64_t found = 0;
  for (const std::string_view read : reads) {
    for (std::size_t end = kSpacing; end <= read.size(); end += kSpacing, ++tried) {
      const std::string_view word = read.substr(end - kWordLength, kWordLength);
      found += occurs(word) || occurs(reverse_complement(word));
    }
  }
  return share(found, tried) >= kShareAtOnePercentErrors ? QueryKind::hifi : QueryKind::ont;
}

}  // namespace exsa
