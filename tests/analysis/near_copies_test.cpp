// Mappability with mismatches.

#include <gmock/gmock.h>

#include <algorithm>

#include "analysis/analysed_collection.h"
#include "analysis/kmers/mappability.h"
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

TEST(InexactMappability, EqualsBruteForceWithTheTextInMemoryOrNot) {
  std::mt19937_64 random(4);
  for (const bool both_strands : {false, true}) {
    const test::Collection collection = collection_with_near_copies(random);
    const test::TemporaryDirectory directory;
    const Index index(build_collection(directory, collection, {.both_strands = both_strands}));
    const std::string text = test::text_of(collection, both_strands);
    const std::uint64_t forward_length = index.stored().shape().forward_length();
    Workspace for_catalog(test::kSmallResources);
    Catalog catalog(index.stored(), for_catalog.memory());
    for (const MappabilityOptions options : std::initializer_list<MappabilityOptions>{
             {2, 1}, {5, 4}, {9, 2}, {16, 3}, {24, 4}, {36, 2}, {64, 1}, {100, 2}, {131, 4}}) {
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
