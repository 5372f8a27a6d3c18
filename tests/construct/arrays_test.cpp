#include <divsufsort.h>
#include <gtest/gtest.h>

#include <utility>

#include "construct/small_build.h"
#include "exsa/index.h"
#include "index/array_check.h"
#include "support/collection.h"
#include "support/naive_arrays.h"
#include "support/same_items.h"
#include "support/shell.h"

namespace exsa::test {
namespace {

std::string repeated(std::string_view unit, std::size_t length) {
  std::string text;
  while (text.size() < length) text += unit;
  return text.substr(0, length);
}

std::string fibonacci(std::size_t length) {
  std::string shorter = "C";
  std::string longer = "A";
  while (longer.size() < length) longer += std::exchange(shorter, longer);
  return longer.substr(0, length);
}

std::string mutated(std::mt19937_64& random, std::string text, int count,
                    std::string_view letters) {
  for (; count > 0; --count) text[random() % text.size()] = letters[random() % letters.size()];
  return text;
}

struct Variant {
  const char* name;
  Algorithm algorithm;
  Tuning tuning;

  friend std::ostream& operator<<(std::ostream& stream, const Variant& variant) {
    return stream << variant.name;
  }
};

constexpr Tuning widened(std::uint64_t length) {
  Tuning tuning = kShrunk;
  tuning.assumed_length = length;
  return tuning;
}

BuildRoute route_of_build(const BuildOptions& options, const Resources& resources,
                          const Tuning& tuning = {}) {
  Builder builder(options, resources, nullptr, tuning);
  builder.build();
  return builder.route();
}

class ArraysTest : public testing::TestWithParam<Variant> {
 protected:
  /// Leaves the way that the build took in `route`.
  void expect_right(const Collection& collection, BuildOptions options = {}) {
    const std::string text = text_of(collection, options.both_strands);
    SCOPED_TRACE(testing::Message() << text.size() << " positions: " << text.substr(0, 80));
    const TemporaryDirectory directory;
    options.algorithm = GetParam().algorithm;
    options = write_collection(directory, collection, options);
    const Resources resources{.memory = 32 * kMiB,
                              .threads = 1 + static_cast<unsigned>(random() % 3)};
    route = route_of_build(options, resources, GetParam().tuning);
    EXPECT_TRUE(same_arrays(stored_arrays(options.index), naive_arrays(text, options.alphabet)));
    const StoredIndex index = StoredIndex::open(options.index);
    ASSERT_EQ(index.has(Part::branches), options.alphabet == Alphabet::dna);
    if (index.has(Part::branches)) {
      EXPECT_TRUE(same_items(stored_branches(index), naive_branches(text)));
    }

    Workspace workspace(resources);
    workspace.shrink_buffers_to(kKiB);
    EXPECT_NO_THROW(check_arrays(index, workspace, [](double) {}));
  }

  std::mt19937_64 random{static_cast<unsigned>(testing::GTEST_FLAG(random_seed))};
  BuildRoute route;
};

TEST_P(ArraysTest, RandomCollectionsEqualANaiveSort) {
  for (const std::size_t length : {1, 30, 300, 1500}) {
    expect_right(random_collection(random, 1 + random() % 3, length),
                 {.both_strands = length != 300});
  }
}

TEST_P(ArraysTest, PeriodicTextsEqualANaiveSort) {
  for (const std::size_t period : {1, 2, 7, 16, 17, 171}) {
    const std::string text = repeated(random_sequence(random, period), 1200 + period);
    expect_right({{text, mutated(random, text, 6, "ACGTN"), text.substr(period / 2, 100)}});
  }
}

TEST_P(ArraysTest, FibonacciTextsEqualANaiveSort) {
  expect_right({{fibonacci(4181)}});
  // The text has so few keys that the automatic choice may be either.
  if (GetParam().algorithm != Algorithm::automatic) {
    const bool wants_dc3 = GetParam().algorithm == Algorithm::dc3;
    EXPECT_GE(wants_dc3 ? route.rank.dc3_levels : route.rank.doubling_rounds, 3);
    EXPECT_EQ(wants_dc3 ? route.rank.doubling_rounds : route.rank.dc3_levels, 0);
  }
  if (GetParam().tuning.least_pass_items == kShrunk.least_pass_items) {
    EXPECT_GE(route.sort_passes, 3);
  }
  expect_right({{mutated(random, fibonacci(2000), 5, "N"), "", fibonacci(1597)}});
}

TEST_P(ArraysTest, NearlyEqualGenomesEqualANaiveSort) {
  expect_right(strains_of(random, 6, 900, 2));
  // More strains than a run may have followers.
  expect_right(strains_of(random, 20, 250, 2), {.both_strands = true});
  EXPECT_EQ(route.has_runs, GetParam().algorithm == Algorithm::automatic);
}

TEST_P(ArraysTest, LengthsAroundKeysWordsAndChunksEqualANaiveSort) {
  Collection runs(1);
  for (const std::size_t edge : {1, 22, 32, 64, 128, 256}) {
    for (const std::size_t length : {edge - 1, edge, edge + 1}) {
      if (edge >= 128) expect_right({{random_sequence(random, length - 1, "AAAAAAAT")}});
      runs[0].emplace_back(length, 'A');
      runs[0].emplace_back(length, 'T');
    }
  }
  expect_right(runs);
  expect_right({{"A"}});
  expect_right({{"NNNN", ""}});
}

TEST_P(ArraysTest, OtherAlphabetsEqualANaiveSort) {
  for (const auto& [alphabet, letters] :
       {std::pair(Alphabet::protein, "AAAACWYZX*"), std::pair(Alphabet::text, "!!!!$Aaz~")}) {
    const std::string unit = random_sequence(random, 300, std::string_view(letters).substr(0, 8));
    expect_right(
        {{mutated(random, repeated(unit, 1500), 12, letters), repeated(unit.substr(0, 3), 200)},
         {random_sequence(random, 800, letters), std::string(150, letters[0])}},
        {.alphabet = alphabet});
  }
}

INSTANTIATE_TEST_SUITE_P(
    Algorithms, ArraysTest,
    testing::Values(Variant{"Auto", Algorithm::automatic, {}},
                    Variant{"AutoShrunk", Algorithm::automatic, kShrunk},
                    Variant{"AutoWide", Algorithm::automatic, widened(kMostPositions)},
                    Variant{"DoublingShrunk", Algorithm::doubling, kShrunk},
                    Variant{"DoublingHumanSized", Algorithm::doubling, widened(3'000'000'000)},
                    Variant{"DoublingWide", Algorithm::doubling, widened(kMostPositions)},
                    Variant{"Dc3Shrunk", Algorithm::dc3, kShrunk},
                    Variant{"Dc3Wide", Algorithm::dc3, widened(kMostPositions)}),
    testing::PrintToStringParamName());

TEST(SatelliteTest, SampleOfFewNamesIsRankedRightByDc3) {
  std::mt19937_64 random(5);
  const TemporaryDirectory directory;
  const BuildOptions options =
      write_collection(directory, {{repeated(random_sequence(random, 23), 400'000)}});
  EXPECT_GE(route_of_build(options, kSmallResources).rank.dc3_levels, 8);
  const auto& index = options.index;
  EXPECT_NO_THROW(verify(Index(index), Verification::full, kSmallResources));
  // The longest repeat is the text without its first period.
  EXPECT_EQ(std::ranges::max(stored_arrays(index).lcp), 400'000 - 23);
}

/// Builds and verifies an index, and returns the bytes moved for each position.
double bytes_moved_by_build(const Collection& collection, std::uint64_t memory,
                            const Tuning& tuning = {}, BuildRoute* route = nullptr) {
  const TemporaryDirectory directory;
  const BuildOptions options = write_collection(directory, collection);
  const BuildRoute taken = route_of_build(options, {.memory = memory, .threads = 2}, tuning);
  if (route != nullptr) *route = taken;
  EXPECT_NO_THROW(verify(Index(options.index), Verification::full, kSmallResources));
  const Manifest manifest = StoredIndex::open(options.index).manifest();
  const PhaseReport total = manifest.build.total();
  return share(total.bytes_read + total.bytes_written, manifest.shape.text_length);
}

TEST(BuildVolumeTest, StrainsCostNoMoreAsTheirRepeatsGrow) {
  std::mt19937_64 random(14);
  for (const std::size_t length : {15'000, 60'000}) {
    BuildRoute route;
    EXPECT_LT(bytes_moved_by_build(strains_of(random, 24, length, 3), kMinimumMemory,
                                   {.chunk_positions = 2048}, &route),
              70);
    EXPECT_TRUE(route.has_runs);
    EXPECT_GE(route.rank.sampled_levels, 1);
  }
}

TEST(BuildVolumeTest, DenseBreaksAreNotReadAgainAndAgain) {
  std::mt19937_64 random(25);
  for (const std::size_t length : {100'000, 400'000}) {
    std::string masked = random_sequence(random, length);
    for (std::size_t at = 0; at < length; at += 25) masked[at] = 'N';
    const IoVolume before = io_volume();
    EXPECT_LT(bytes_moved_by_build({{masked}}, kMinimumMemory), 60);
    // With `verify`.
    EXPECT_LT(io_volume().read - before.read, 100 * length);
  }
}

TEST(BuildVolumeTest, AmpleMemoryKeepsTheBucketsOffTheDisk) {
  std::mt19937_64 random(8);
  const Collection genome{{random_sequence(random, 300'000)}};
  EXPECT_GT(bytes_moved_by_build(genome, kMinimumMemory), 45);
  EXPECT_LT(bytes_moved_by_build(genome, 400 * kMiB), 16);
}

TEST(ManyThreadsTest, SixteenGiveTheArraysOfANaiveSort) {
  std::mt19937_64 random(16);
  const TemporaryDirectory directory;
  const Collection collection = random_collection(random, 3, 3000);
  const std::string text = text_of(collection, true);
  const Arrays expected = naive_arrays(text);
  const std::vector<unsigned> branches = naive_branches(text);
  const Resources resources{.memory = 128 * kMiB, .threads = 16};
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::doubling, Algorithm::dc3}) {
    const BuildOptions options =
        write_collection(directory, collection, {.algorithm = algorithm, .both_strands = true});
    EXPECT_EQ(route_of_build(options, resources, kShrunk).threads, 16);
    EXPECT_TRUE(same_arrays(stored_arrays(options.index), expected));
    EXPECT_TRUE(same_items(stored_branches(StoredIndex::open(options.index)), branches));
    EXPECT_NO_THROW(verify(Index(options.index), Verification::full, resources));
  }
}

TEST(SpillTest, RankingGoesThroughTheDiskOnlyIfItMust) {
  const TemporaryDirectory directory;
  const Collection collection{{fibonacci(6765)}};
  const Arrays expected = naive_arrays(text_of(collection));
  for (const Algorithm algorithm : {Algorithm::doubling, Algorithm::dc3}) {
    const auto bytes_written_by_rank = [&](const Resources& resources, const Tuning& tuning) {
      const BuildOptions options =
          write_collection(directory, collection, {.algorithm = algorithm});
      route_of_build(options, resources, tuning);
      EXPECT_TRUE(same_arrays(stored_arrays(options.index), expected));
      const BuildReport report = StoredIndex::open(options.index).manifest().build;
      return std::ranges::find(report.phases, "rank", &PhaseReport::name)->bytes_written;
    };
    // Each suffix takes part in at least five sorts of 8 bytes.
    EXPECT_GT(bytes_written_by_rank(kSmallResources, kShrunk),
              bytes_written_by_rank({.memory = 400 * kMiB}, {}) + 5 * 8 * 6765);
  }
}

TEST(RealGenomeTest, AllAlgorithmsEqualLibdivsufsort) {
  const Shell shell;
  const std::string text =
      shell.output_of("zcat $RAGOUT/H.Pylori/references/G27.fasta.gz | grep -v '>' | tr -cd ACGT");
  ASSERT_GT(text.size(), 1'000'000);
  std::vector<saidx_t> suffixes(text.size());
  divsufsort(reinterpret_cast<const sauchar_t*>(text.data()), suffixes.data(),
             static_cast<saidx_t>(text.size()));
  Arrays expected{.suffixes = {suffixes.begin(), suffixes.end()}, .lcp = {0}};
  for (std::size_t rank = 1; rank < text.size(); ++rank) {
    const char* previous = &text[suffixes[rank - 1]];
    const char* current = &text[suffixes[rank]];
    std::uint64_t length = 0;
    while (previous[length] == current[length]) ++length;
    expected.lcp.push_back(length);
  }
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::doubling, Algorithm::dc3}) {
    EXPECT_TRUE(same_arrays(
        stored_arrays(build_collection(shell, {{text}}, {.algorithm = algorithm})), expected));
  }
}

}  // namespace
}  // namespace exsa::test
