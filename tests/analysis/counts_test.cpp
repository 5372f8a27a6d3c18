#include <algorithm>
#include <set>

#include "analysis/analysed_collection.h"
#include "analysis/distances/distances.h"
#include "analysis/distances/kmer_census.h"
#include "analysis/kmers/kmers.h"
#include "analysis/kmers/mappability.h"
#include "analysis/kmers/spectrum.h"
#include "analysis/substrings/substrings.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

using test::AnalysedCollection;
using Counts = std::vector<std::pair<std::string, std::uint64_t>>;
using Values = std::map<std::uint64_t, std::uint64_t>;

void check_kmers(AnalysedCollection& collection, const SpectrumOptions& options) {
  SCOPED_TRACE(testing::Message() << "k = " << options.k);
  Counts expected;
  std::vector<std::vector<std::uint64_t>> expected_rows;
  Values expected_spectrum;
  for (const auto& [letters, readings] : collection.strings()) {
    if (letters.size() != options.k) continue;
    const std::uint64_t sites = test::count_sites(readings);
    if (sites < options.min_count || sites > options.max_count.value_or(sites)) continue;
    if (collection.index().both_strands() && reverse_complement(letters) < letters) continue;
    expected.emplace_back(letters, sites);
    ++expected_spectrum[std::min(expected.back().second, options.highest + 1)];
    auto& row = expected_rows.emplace_back(collection.index().genome_count());
    for (std::size_t at = 0; at < readings.size(); ++at) {
      row[readings[at].genome] += at == 0 || readings[at - 1].start != readings[at].start;
    }
  }

  Counts counts;
  list_kmers(collection.stored(), {options.k, options.min_count, options.max_count},
             collection.workspace(), test::kUnheard, [&](const Kmer& kmer) {
               counts.emplace_back(collection.text().substr(kmer.position, options.k), kmer.count);
               EXPECT_EQ(kmer.letters, counts.back().first);
             });
  EXPECT_EQ(counts, expected);
  std::vector<std::vector<std::uint64_t>> rows;
  list_kmers_by_genome(collection.stored(), {options.k, options.min_count, options.max_count},
                       collection.workspace(), test::kUnheard,
                       [&](const Kmer& kmer, std::span<const std::uint64_t> by_genome) {
                         EXPECT_EQ(kmer.letters, expected.at(rows.size()).first);
                         rows.emplace_back(by_genome.begin(), by_genome.end());
                       });
  EXPECT_EQ(rows, expected_rows);
  Values spectrum;
  kmer_spectrum(collection.stored(), options, collection.workspace(), test::kUnheard,
                [&](const SpectrumPoint& point) { spectrum[point.count] = point.kmers; });
  EXPECT_EQ(spectrum, expected_spectrum);
}

TEST(Kmers, EqualBruteForce) {
  test::for_each_small_collection(12, [](AnalysedCollection& collection) {
    for (const std::uint64_t k : {1, 2, 3, 4, 6, 13, 33}) check_kmers(collection, {.k = k});
    check_kmers(collection, {.k = 2, .min_count = 3, .highest = 5});
    check_kmers(collection, {.k = 4, .max_count = 1});
    check_kmers(collection, {.k = 4, .min_count = 2, .max_count = 3});
  });
}

TEST(Kmers, EqualBruteForceWhenVeryLong) {
  std::mt19937_64 random(1);
  const std::string half = test::random_sequence(random, 270);
  const std::string palindrome = half + reverse_complement(half);
  AnalysedCollection collection({{palindrome, "C" + palindrome.substr(9)}, {std::string(530, 'A')}},
                                {.both_strands = true}, 510);
  for (const std::uint64_t k : {512, 513, 520, 540, 541}) check_kmers(collection, {.k = k});
}

/// Without the genome `left_out`, if there is one of that number.
void check_distances(AnalysedCollection& collection, std::uint64_t k, bool square,
                     std::uint64_t left_out = kAllOnes) {
  const Index& index = collection.index();
  std::vector<std::vector<std::uint64_t>> shared(index.genome_count(),
                                                 std::vector<std::uint64_t>(index.genome_count()));
  for (const auto& [letters, readings] : collection.strings()) {
    if (letters.size() != k || (index.both_strands() && reverse_complement(letters) < letters))
      continue;
    std::set<std::uint64_t> genomes;
    for (const test::Reading& reading : readings) genomes.insert(reading.genome);
    for (const std::uint64_t one : genomes) {
      for (const std::uint64_t other : genomes) ++shared[one][other];
    }
  }

  DistanceOptions options{.k = k, .square = square};
  std::vector<std::array<std::uint64_t, 5>> expected;
  for (std::uint64_t one = 0; one < shared.size(); ++one) {
    if (one == left_out) continue;
    if (left_out < shared.size()) options.genomes.push_back(index.genome_name(one));
    for (std::uint64_t other = square ? 0 : one + 1; other < shared.size(); ++other) {
      if (other == left_out) continue;
      expected.push_back({one, other, shared[one][other], shared[one][one], shared[other][other]});
    }
  }
  std::vector<std::array<std::uint64_t, 5>> rows;
  find_distances(collection.stored(), options, collection.workspace(), test::kUnheard,
                 [&](const PairDistance& pair) {
                   rows.push_back({pair.first_genome, pair.second_genome, pair.shared,
                                   pair.first_kmers, pair.second_kmers});
                 });
  EXPECT_EQ(rows, expected) << "k = " << k;
}

TEST(Distances, EqualBruteForce) {
  const auto check = [](AnalysedCollection& collection) {
    for (const std::uint64_t k : {1, 2, 4, 5, 10}) check_distances(collection, k, k % 2 != 0);
    if (collection.index().genome_count() > 2) check_distances(collection, 4, true, 1);
    check_distances(collection, 70, false);
  };
  test::for_each_small_collection(10, check);
  test::for_each_collection_of_strains(2, 12, check);
}

TEST(Distances, EqualBruteForceWhereFewOfManyGenomesHaveEachKmer) {
  std::mt19937_64 random(3);
  test::Collection records(1);
  while (records[0].size() < 90) records[0].push_back(test::random_sequence(random, 9));
  AnalysedCollection collection(records, {.both_strands = true, .genome_per_record = true});
  for (const std::uint64_t k : {4, 5, 2, 4}) check_distances(collection, k, k == 5, 7);
}

TEST(Distances, StoreEachSetOfGenomesOnceAndNameTheFewer) {
  std::mt19937_64 random(4);
  const std::string core = test::random_sequence(random, 119);
  const std::string extra = test::random_sequence(random, 69);
  const std::string common = test::random_sequence(random, 49);
  const test::TemporaryDirectory directory;
  const Index index(test::build_collection(
      directory,
      {{core, extra, common}, {core}, {core, common}, {core, extra, common}, {core, common}},
      {.both_strands = true}));

  Workspace workspace({.memory = 32 * kMiB, .threads = 1});
  GenomeSets sets(workspace, 5);
  take_kmer_census(index.stored(), GenomeChoice(index.stored(), workspace.memory(), {}), 20,
                   workspace, test::kUnheard, sets);
  std::multiset<std::string> stored;
  for (GenomeSets::Reader reader(sets, workspace.memory()); const auto set = reader.next();) {
    std::string line = std::to_string(set->kmers) + (set->is_lacking ? " not in" : " in");
    for (const std::uint32_t genome : set->genomes) line += ' ' + std::to_string(genome);
    stored.insert(line);
  }
  EXPECT_EQ(stored, (std::multiset<std::string>{"100 not in", "50 in 0 3", "30 not in 1"}));
}

/// Gathers a track, and checks that its runs ascend and are as long as can be.
struct Track {
  const AnalysedCollection& collection;
  Values values;

  void operator()(const TrackRun& run) {
    const Position offset = collection.offset_of(run.record);
    if (!values.empty()) {
      const auto [last, value] = *values.rbegin();
      EXPECT_GT(offset + run.start, value == run.value ? last + 1 : last);
    }
    for (std::uint64_t at = run.start; at < run.end; ++at) values[offset + at] = run.value;
  }
};

TEST(Mappability, EqualsBruteForce) {
  test::for_each_small_collection(12, [](AnalysedCollection& collection) {
    std::map<std::uint64_t, Values> counts_by_k;
    Values shortest;
    // A string comes before its extensions.
    for (const auto& [letters, readings] : collection.strings()) {
      for (const test::Reading& reading : readings) {
        if (reading.reverse) continue;
        counts_by_k[letters.size()][reading.start] = readings.size();
        if (readings.size() == 1) shortest.emplace(reading.start, letters.size());
      }
    }
    for (const std::uint64_t k : {1, 2, 4, 7, 60}) {
      Track track{collection};
      kmer_count_track(collection.stored(), {.k = k}, collection.workspace(), test::kUnheard,
                       std::ref(track));
      EXPECT_EQ(track.values, counts_by_k[k]) << "k = " << k;
    }
    for (int budget = 0; budget < 2; ++budget) {
      Track track{collection};
      shortest_unique_track(collection.stored(), collection.workspace(), test::kUnheard,
                            std::ref(track));
      EXPECT_EQ(track.values, shortest);
    }
  });
}

std::uint64_t count_plainly(const AnalysedCollection& collection, const SubstringOptions& options) {
  std::vector<std::string> names;
  while (names.size() < collection.index().genome_count()) {
    names.push_back(collection.index().genome_name(names.size()));
  }
  return std::ranges::count_if(collection.strings(), [&](const auto& entry) {
    const auto occurrences_in = [&](const std::optional<std::string>& genome) -> std::uint64_t {
      return std::ranges::count_if(entry.second, [&](const test::Reading& reading) {
        return !reading.reverse && (!genome || names[reading.genome] == *genome);
      });
    };
    if (occurrences_in(options.of) == 0) return false;
    if (options.occurrences &&
        occurrences_in(options.in ? options.in : options.of) != *options.occurrences) {
      return false;
    }
    std::uint64_t bad = 0;
    for (const char letter : entry.first) {
      bad += options.good_letters && options.good_letters->find(letter) == std::string::npos;
    }
    return bad <= options.max_bad;
  });
}

TEST(Substrings, EqualBruteForce) {
  std::mt19937_64 random(2);
  test::for_each_small_collection(14, [&](AnalysedCollection& collection) {
    const auto any_genome = [&] {
      return collection.index().genome_name(random() % collection.index().genome_count());
    };
    for (unsigned mask = 0; mask < 16; ++mask) {
      SubstringOptions options;
      if ((mask & 1) != 0) options.of = any_genome();
      if ((mask & 6) != 0) options.occurrences = random() % 4;
      if ((mask & 4) != 0) options.in = any_genome();
      if ((mask & 8) != 0) options.good_letters = test::random_sequence(random, random() % 5);
      options.max_bad = random() % 4;
      EXPECT_EQ(static_cast<std::uint64_t>(count_substrings(
                    collection.stored(), options, collection.workspace(), test::kUnheard)),
                count_plainly(collection, options))
          << "mask " << mask;
    }
  });
}

}  // namespace
}  // namespace exsa
