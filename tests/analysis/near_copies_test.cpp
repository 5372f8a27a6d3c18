// Mappability with mismatches.

#include <gmock/gmock.h>

#include <algorithm>

#include "analysis/analysed_collection.h"
#include "analysis/kmers/mappability.h"
#include "analysis/kmers/near_copies.h"
#include "exsa/error.h"
#include "index/catalog.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

/// The count at each position of the forward strand, or zero. Two k-mers slide side by side along
/// each diagonal of the text.
std::vector<std::uint64_t> count_by_sliding(const std::string& text, std::size_t forward_length,
                                            const MappabilityOptions& options) {
  std::string bases_or_zero = text;
  for (char& letter : bases_or_zero) {
    if (std::string_view("ACGT").find(letter) == std::string_view::npos) letter = 0;
  }
  const char* const letters = bases_or_zero.data();
  std::vector<std::uint64_t> counts(text.size());
  for (std::size_t shift = 0, size = text.size(); shift < size; ++shift) {
    const char* const shifted = letters + shift;
    for (std::size_t at = 0, length = 0, mismatches = 0; at + shift < size; ++at) {
      if (letters[at] == 0 || shifted[at] == 0) {
        length = mismatches = 0;
        continue;
      }
      mismatches += letters[at] != shifted[at];
      if (++length > options.k) mismatches -= letters[at - options.k] != shifted[at - options.k];
      if (length < options.k || mismatches > options.mismatches) continue;
      ++counts[at + 1 - options.k];
      if (shift > 0) ++counts[at + 1 - options.k + shift];
    }
  }
  counts.resize(forward_length);
  return counts;
}

/// Besides what `random_collection` has: copies that differ here and there, and a long homopolymer.
test::Collection collection_with_near_copies(std::mt19937_64& random) {
  test::Collection collection = test::random_collection(random, 2, 120);
  const std::string unit = test::random_sequence(random, 160);
  std::string copies;
  for (unsigned copy = 0; copy < 4; ++copy) {
    std::string changed = unit;
    for (unsigned left = 1 + copy; left > 0; --left) {
      changed[random() % unit.size()] = "ACGTACGTACGTN"[random() % 13];
    }
    copies += copy == 2 ? reverse_complement(changed) : changed;
  }
  collection.insert(collection.begin(), {copies});
  collection.push_back({std::string(110, 'A') + "C" + std::string(140, 'A'), unit.substr(20)});
  return collection;
}

/// GGAAT over and over, with `substitutions` in each thousand bases.
std::string satellite(std::mt19937_64& random, std::size_t length, unsigned substitutions) {
  std::string bases;
  while (bases.size() < length) {
    bases += random() % 1000 < substitutions ? "ACGT"[random() % 4] : "GGAAT"[bases.size() % 5];
  }
  return bases;
}

void expect_brute_force(const test::Collection& collection, bool both_strands,
                        std::initializer_list<MappabilityOptions> all_options) {
  const test::TemporaryDirectory directory;
  const Index index(build_collection(directory, collection, {.both_strands = both_strands}));
  const std::string text = test::text_of(collection, both_strands);
  const std::uint64_t forward_length = index.stored().shape().forward_length();
  Workspace for_catalog(test::kSmallResources);
  Catalog catalog(index.stored(), for_catalog.memory());
  for (const MappabilityOptions options : all_options) {
    const std::vector<std::uint64_t> expected = count_by_sliding(text, forward_length, options);
    for (const bool fits : {true, false}) {
      Workspace workspace({.memory = 64 * kMiB, .threads = fits ? 2U : 3U});
      if (!fits) workspace.shrink_buffers_to(kKiB);
      std::vector<std::uint64_t> counts(forward_length);
      kmer_count_track(index.stored(), options, workspace, test::kUnheard,
                       [&](const TrackRun& run) {
                         const Position offset = catalog.record(run.record).begin;
                         std::fill_n(&counts[offset + run.start], run.end - run.start, run.value);
                       });
      EXPECT_TRUE(counts == expected) << options.k << " " << options.mismatches << " " << fits;
    }
  }
}

TEST(InexactMappability, EqualsBruteForceWithTheTextInMemoryOrNot) {
  std::mt19937_64 random(4);
  for (const bool both_strands : {false, true}) {
    expect_brute_force(
        collection_with_near_copies(random), both_strands,
        {{2, 1}, {5, 4}, {6, 2}, {9, 2}, {16, 3}, {24, 4}, {36, 2}, {64, 1}, {100, 2}, {131, 4}});
  }
}

TEST(InexactMappability, EqualsBruteForceInASatelliteWithManyEqualRecords) {
  std::mt19937_64 random(5);
  test::Collection collection{{satellite(random, 1500, 13) + "N" + satellite(random, 500, 40)}};
  collection.emplace_back(12, satellite(random, 60, 20));
  for (const bool both_strands : {false, true}) {
    expect_brute_force(collection, both_strands, {{5, 2}, {12, 1}, {50, 2}, {70, 1}});
  }
}

TEST(InexactMappability, ComparesEqualCopiesOnce) {
  std::mt19937_64 random(6);
  const auto comparisons = [&](std::size_t length) {
    const test::TemporaryDirectory directory;
    const Index index(build_collection(directory, {{satellite(random, length, 13)}}));
    Workspace workspace(test::kSmallResources);
    Scatter steps(workspace, length);
    return count_repeat_comparisons(index.stored(), {50, 2}, 1, steps, workspace, test::kUnheard);
  };
  // Without groups, a hundredth of the copies would meet all, on two sides and in both directions.
  const double copies = 400'000 / 5.0;
  const double larger = comparisons(400'000);
  EXPECT_LT(larger, 5 * 4 * copies * copies / 100 / 10);
  EXPECT_GT(larger, comparisons(100'000));
}

TEST(InexactMappability, SaysFirstThatARepeatWillTakeHours) {
  struct StopOnWarning final : Observer {
    void on_warning(std::string_view message) override { warning = message; }
    bool wants_to_stop() override { return !warning.empty(); }
    std::string warning;
  } observer;
  std::mt19937_64 random(7);
  std::string copies;
  while (copies.size() < 12'000'000) copies += "GATTACAGGC" + test::random_sequence(random, 12);
  const test::TemporaryDirectory directory;
  const Index index(build_collection(directory, {{copies}}));
  EXPECT_THROW(kmer_count_track(index, {20, 1}, [](const TrackRun&) {}, {.observer = &observer}),
               CancelledError);
  EXPECT_THAT(observer.warning, testing::ContainsRegex("has repeats.*2 processor hours"));
}

TEST(InexactMappability, RefusesWhatItCannotCount) {
  const test::TemporaryDirectory directory;
  const auto refusal = [&](Alphabet alphabet, const MappabilityOptions& options) -> std::string {
    try {
      kmer_count_track(Index(build_collection(directory, {{"GATTACA"}}, {.alphabet = alphabet})),
                       options, [](const TrackRun&) {});
    } catch (const UsageError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(refusal(Alphabet::protein, {5, 1}), testing::HasSubstr("is for DNA"));
  EXPECT_THAT(refusal(Alphabet::dna, {20, 5}), testing::HasSubstr("give 0 to 4"));
  EXPECT_THAT(refusal(Alphabet::dna, {2, 2}), testing::HasSubstr("give 3 to 10000"));
}

}  // namespace
}  // namespace exsa
