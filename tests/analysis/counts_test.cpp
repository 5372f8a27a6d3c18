#include <algorithm>

#include "analysis/analysed_collection.h"
#include "analysis/kmers.h"
#include "analysis/mappability.h"
#include "analysis/spectrum.h"
#include "analysis/substrings.h"
#include "util/letter_codes.h"

namespace exsa {
namespace {

using test::AnalysedCollection;
using Counts = std::vector<std::pair<std::string, std::uint64_t>>;
using Values = std::map<std::uint64_t, std::uint64_t>;

void check_kmers(AnalysedCollection& collection, const SpectrumQuery& query) {
  SCOPED_TRACE(testing::Message() << "k = " << query.k);
  Counts expected;
  Values expected_spectrum;
  for (const auto& [letters, readings] : collection.strings()) {
    if (letters.size() != query.k || !query.counts.contains(test::count_sites(readings))) continue;
    if (collection.index().both_strands() && reverse_complement(letters) < letters) continue;
    expected.emplace_back(letters, test::count_sites(readings));
    ++expected_spectrum[std::min(expected.back().second, query.highest + 1)];
  }

  Counts counts;
  list_kmers(collection.stored(), query.k, query.counts, collection.workspace(),
             [&](const Kmer& kmer) {
               counts.emplace_back(collection.text().substr(kmer.position, query.k), kmer.count);
               EXPECT_EQ(kmer.letters, counts.back().first.substr(0, Kmer::kMostSpelled));
             });
  EXPECT_EQ(counts, expected);
  Values spectrum;
  kmer_spectrum(collection.stored(), query, collection.workspace(),
                [&](const SpectrumPoint& point) { spectrum[point.count] = point.kmers; });
  EXPECT_EQ(spectrum, expected_spectrum);
}

TEST(Kmers, EqualBruteForce) {
  test::for_each_small_collection(12, [](AnalysedCollection& collection) {
    for (const std::uint64_t k : {1, 2, 3, 4, 6, 13, 33}) check_kmers(collection, {.k = k});
    check_kmers(collection, {.k = 2, .counts = {.least = 3}, .highest = 5});
    check_kmers(collection, {.k = 4, .counts = {.least = 1, .most = 1}});
    check_kmers(collection, {.k = 4, .counts = {.least = 2, .most = 3}});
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

/// Gathers a track, and checks that its runs ascend and are as long as can be.
struct Track {
  Values values;

  void operator()(const TrackRun& run) {
    if (!values.empty()) {
      const auto [last, value] = *values.rbegin();
      EXPECT_GT(run.positions.begin, value == run.value ? last + 1 : last);
    }
    for (Position at = run.positions.begin; at < run.positions.end; ++at) values[at] = run.value;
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
      Track track;
      kmer_count_track(collection.stored(), k, collection.workspace(), std::ref(track));
      EXPECT_EQ(track.values, counts_by_k[k]) << "k = " << k;
    }
    for (int budget = 0; budget < 2; ++budget) {
      Track track;
      shortest_unique_track(collection.stored(), collection.workspace(), std::ref(track));
      EXPECT_EQ(track.values, shortest);
    }
  });
}

std::uint64_t count_plainly(const AnalysedCollection& collection, const SubstringQuery& query) {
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
    if (occurrences_in(query.of) == 0) return false;
    if (query.occurrences && occurrences_in(query.in ? query.in : query.of) != *query.occurrences) {
      return false;
    }
    std::uint64_t bad = 0;
    for (const char letter : entry.first) {
      bad += query.good_letters && query.good_letters->find(letter) == std::string::npos;
    }
    return bad <= query.most_bad;
  });
}

TEST(Substrings, EqualBruteForce) {
  std::mt19937_64 random(2);
  test::for_each_small_collection(14, [&](AnalysedCollection& collection) {
    const auto any_genome = [&] {
      return collection.index().genome_name(random() % collection.index().genome_count());
    };
    for (unsigned options = 0; options < 16; ++options) {
      SubstringQuery query;
      if ((options & 1) != 0) query.of = any_genome();
      if ((options & 6) != 0) query.occurrences = random() % 4;
      if ((options & 4) != 0) query.in = any_genome();
      if ((options & 8) != 0) query.good_letters = test::random_sequence(random, random() % 5);
      query.most_bad = random() % 4;
      EXPECT_EQ(static_cast<std::uint64_t>(
                    count_substrings(collection.stored(), query, collection.workspace())),
                count_plainly(collection, query))
          << "options " << options;
    }
  });
}

}  // namespace
}  // namespace exsa
