#include "api/find.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <set>
#include <thread>

#include "exsa/error.h"
#include "search/brute_hits.h"
#include "search/lookup/binary_search.h"
#include "support/watched_workspace.h"

namespace exsa::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using Patterns = std::vector<std::string>;

struct FindRequest {
  std::span<const std::string> patterns;
  FindOptions options;
  OccurrenceFormat format = OccurrenceFormat::bed;
};

std::string find_text(const Index& index, const FindRequest& request, const Access& access) {
  const TemporaryDirectory directory;
  WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
  write_occurrences(index, {.patterns = request.patterns}, request.options, request.format,
                    directory / "found", *workspace);
  // A few exact patterns may all be searched for through single pages.
  if (request.patterns.size() >= 200 || request.options.mismatches > 0) {
    EXPECT_EQ(workspace.has_swept(), access.sweeps());
  }
  return directory.read("found");
}

struct Expected {
  std::string bed;
  std::string counts;
};

/// Of the hits at one place, the first is listed: brute force has them by mismatches and strand.
std::vector<BruteHit> listed_hits(const std::vector<BruteHit>& hits, const FindOptions& options) {
  std::map<std::pair<std::size_t, std::size_t>, BruteHit> by_place;
  for (const BruteHit& hit : hits) {
    if (!hit.reverse || !options.forward_only) by_place.insert({{hit.record, hit.start}, hit});
  }
  std::vector<BruteHit> listed;
  for (const auto& [place, hit] : by_place) {
    if (listed.size() < options.max_hits) listed.push_back(hit);
  }
  return listed;
}

void expect_hits(const std::string& pattern, const std::vector<BruteHit>& hits,
                 const FindOptions& options, Expected& expected) {
  const std::vector<BruteHit> listed = listed_hits(hits, options);
  for (const BruteHit& hit : listed) {
    expected.bed +=
        fmt::format("r{}\t{}\t{}\t{}\t{}\t{}\n", hit.record, hit.start, hit.start + pattern.size(),
                    pattern, hit.mismatches, hit.reverse ? '-' : '+');
  }
  expected.counts += fmt::format("{}\t{}\n", pattern, listed.size());
}

class FindAgainstBruteForce : public ::testing::TestWithParam<bool> {};

TEST_P(FindAgainstBruteForce, HoldsOnEitherKindOfIndexMappedOrSwept) {
  const bool iupac = GetParam();
  std::mt19937_64 random(iupac);
  const Collection collection = random_collection(random, 3, 3000);
  const std::string text = text_of(collection);
  Patterns patterns{"A", "AAAA", "AT", "GAATTC", "GANTC", "AATN", "NNN", "WWWWWWWWWWWW", "AC-T"};
  for (unsigned count = 0; count < 300; ++count) {
    const std::size_t length = 3 + random() % (count % 2 == 0 ? 12 : 150);
    patterns.push_back(
        sample_query(random, text, length, iupac ? 6 : 1, iupac ? "NNNRYKMSWBDHV" : "ACGTN"));
  }
  std::vector<std::vector<BruteHit>> hits;
  for (const std::string& pattern : patterns) {
    hits.push_back(brute_hits(records_of(collection), pattern, 0, iupac));
  }

  const TemporaryDirectory directory;
  const Index forward(build_collection(directory, collection));
  const Index both(build_collection(directory, collection, {.both_strands = true}));
  for (const FindOptions& options :
       {FindOptions{.iupac = iupac}, FindOptions{.forward_only = true, .iupac = iupac},
        FindOptions{.iupac = iupac, .max_hits = 3}}) {
    Expected expected;
    for (std::size_t at = 0; at < patterns.size(); ++at) {
      expect_hits(patterns[at], hits[at], options, expected);
    }
    for (const Index& index : {forward, both}) {
      for (const Access& access : {kMapped, kSwept}) {
        FindRequest request{.patterns = patterns, .options = options};
        ASSERT_TRUE(find_text(index, request, access) == expected.bed);
        request.format = OccurrenceFormat::counts;
        ASSERT_EQ(find_text(index, request, access), expected.counts);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Iupac, FindAgainstBruteForce, ::testing::Bool());

class InexactFind : public ::testing::TestWithParam<unsigned> {};

TEST_P(InexactFind, EqualsBruteForceWithCodesAndExactEnds) {
  const unsigned mismatches = GetParam();
  std::mt19937_64 random(mismatches);
  const Collection collection = random_collection(random, 3, 600);
  const std::string text = text_of(collection);
  const TemporaryDirectory directory;
  const std::array indexes{Index(build_collection(directory, collection)),
                           Index(build_collection(directory, collection, {.both_strands = true}))};
  for (FindOptions options :
       {FindOptions{}, FindOptions{.iupac = true}, FindOptions{.iupac = true, .exact_end = 3},
        FindOptions{.exact_start = 4, .exact_end = 1},
        FindOptions{.forward_only = true, .iupac = true, .exact_start = 30},
        FindOptions{.iupac = true, .max_hits = 3}}) {
    options.mismatches = mismatches;
    Patterns patterns{"GAATTCGAATTC", "ACGTNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNACGT",
                      random() % 2 == 0 ? "AT" : "NGG"};
    while (patterns.size() < 20) {
      const std::size_t length = 2 * mismatches + 3 + random() % (random() % 2 == 0 ? 12 : 120);
      patterns.push_back(sample_query(random, text, length, 2 * mismatches + 2,
                                      options.iupac ? "ACGTACGTNNRYKMSWBDHV" : "ACGTACGTN"));
    }
    Expected expected;
    for (const std::string& pattern : patterns) {
      expect_hits(pattern,
                  brute_hits(records_of(collection), pattern, mismatches, options.iupac,
                             {options.exact_start, options.exact_end}),
                  options, expected);
    }
    for (const Index& index : indexes) {
      for (const Access& access : {kMapped, kSwept}) {
        FindRequest request{.patterns = patterns, .options = options};
        ASSERT_TRUE(find_text(index, request, access) == expected.bed);
        request.format = OccurrenceFormat::counts;
        ASSERT_EQ(find_text(index, request, access), expected.counts);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Mismatches, InexactFind, ::testing::Range(1U, kMostPatternMismatches + 1));

// Each copy has its own mismatches, so a plan that loses any placing of them loses a copy. The
// random record makes short seeds costly, as in a real genome.
TEST(Find, MissesNoPlacingOfMismatchesInAGuide) {
  std::mt19937_64 random(5);
  const std::string spacer = random_sequence(random, 20);
  std::string copies;
  for (unsigned copy = 0; copy < 3000; ++copy) {
    std::string site = spacer + random_sequence(random, 1) + "GG";
    for (std::uint64_t left = 3 + copy % 5; left > 0; --left) {
      char& base = site[random() % site.size()];
      base = complement(base);
    }
    copies += copy % 2 == 0 ? site : reverse_complement(site);
  }
  const Collection collection{{copies, random_sequence(random, 100'000)}};
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, collection));
  const Patterns guide{spacer + "NGG"};
  for (const unsigned mismatches : {4, 6}) {
    const FindOptions options{.iupac = true, .mismatches = mismatches, .exact_end = 3};
    Expected expected;
    expect_hits(guide[0], brute_hits(records_of(collection), guide[0], mismatches, true, {0, 3}),
                options, expected);
    EXPECT_GT(std::ranges::count(expected.bed, '\n'), 1000);
    for (const Access& access : {kMapped, kSwept}) {
      EXPECT_TRUE(find_text(index, {.patterns = guide, .options = options}, access) ==
                  expected.bed);
    }
  }
}

TEST(Find, CountsInEachOfThousandsOfGenomes) {
  std::mt19937_64 random(8);
  std::vector<std::string> records;
  while (records.size() < 2500) records.push_back(random_sequence(random, random() % 30));
  records[1400] = "TTGACAGGCATTAGGATGACAGGCATAAGG";
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {records}, {.genome_per_record = true}));
  const Patterns patterns{"TTGACAGGCATTAGG", "GAATTC", "CCCCCCCCCCCCCCCCCCCC", "ACG"};
  const FindOptions options{.mismatches = 2};

  std::string expected = "#name";
  for (std::size_t genome = 0; genome < records.size(); ++genome) {
    expected += "\t" + index.genome_name(genome);
  }
  const std::size_t header_bytes = expected.size();
  for (const std::string& pattern : patterns) {
    std::vector<std::uint64_t> counts(records.size());
    for (const BruteHit& hit : listed_hits(brute_hits(records, pattern, 2), options)) {
      ++counts[hit.record];
    }
    expected += fmt::format("\n{}\t{}", pattern, fmt::join(counts, "\t"));
  }
  for (const Access& access : {kMapped, kSwept}) {
    EXPECT_TRUE(find_text(index, {patterns, options, OccurrenceFormat::counts_by_genome}, access) ==
                expected + "\n");
  }
  std::string rows;
  count_by_genome(index, {.patterns = patterns}, options, [&](const auto& row) {
    rows += fmt::format("\n{}\t{}", row.query_name, fmt::join(row.result, "\t"));
  });
  EXPECT_TRUE(rows == expected.substr(header_bytes));
}

TEST(Find, SearchesProteinAndTextOnOneStrand) {
  for (const auto& [alphabet, letters] :
       {std::pair{Alphabet::protein, "AAAAAAACWYZX"}, std::pair{Alphabet::text, "!!!!!!!aAT~"}}) {
    std::mt19937_64 random(7);
    const std::string unit = random_sequence(random, 3000, letters);
    const Collection collection{{unit + unit.substr(0, 900), "", unit.substr(700) + unit}};
    const std::vector<std::string> records = records_of(collection);
    Patterns patterns;
    Expected expected;
    while (patterns.size() < 200) {
      std::string& pattern = patterns.emplace_back(unit.substr(random() % 2990, 1 + random() % 40));
      if (random() % 4 == 0) pattern.back() = letters[0];
      std::vector<BruteHit> hits;
      for (std::size_t record = 0; record < records.size(); ++record) {
        for (std::size_t at = 0; (at = records[record].find(pattern, at)) != unit.npos; ++at) {
          if (pattern.find('X') == unit.npos) hits.push_back({.record = record, .start = at});
        }
      }
      expect_hits(pattern, hits, {}, expected);
    }
    const TemporaryDirectory directory;
    const Index index(build_collection(directory, collection, {.alphabet = alphabet}));
    for (const Access& access : {kMapped, kSwept}) {
      EXPECT_TRUE(find_text(index, {.patterns = patterns}, access) == expected.bed);
    }
  }
}

TEST(Find, AnswersTheSameForOnePatternAsForMany) {
  std::mt19937_64 random(3);
  const Collection collection{{random_sequence(random, 150'000), random_sequence(random, 9000)}};
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, collection));
  Patterns patterns{collection[0][1], collection[0][1] + "A", "ACGNNNNNNNNNNNNNNNNNNNNNNTTGA"};
  while (patterns.size() < 40) {
    patterns.push_back(sample_query(random, collection[0][0], 4 + patterns.size(), 1));
  }
  const FindOptions options{.iupac = true};
  std::string one_by_one;
  for (const std::string& pattern : patterns) {
    one_by_one += find_text(index, {.patterns = {&pattern, 1}, .options = options}, kMapped);
  }
  EXPECT_TRUE(one_by_one.starts_with("r1\t0\t9000\t"));
  for (const Access& access : {kMapped, kSwept}) {
    EXPECT_TRUE(find_text(index, {.patterns = patterns, .options = options}, access) == one_by_one);
  }
}

TEST(Find, FindsNothingInAnIndexWithoutLetters) {
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {{"NNNN", ""}}));
  EXPECT_THAT(count(index, Patterns{"A", "N", "AAAAAAAAAA"}, {.iupac = true}),
              ElementsAre(0, 0, 0));
}

TEST(Find, ServesSeveralThreadsThroughTheLibrary) {
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {{"TTGACAN", ""}, {"ATGTCAAGAATTC"}}));
  const auto search = [&] {
    const Patterns patterns{"ttgaca", "CCCC", "GAAUUC"};
    std::string found;
    find(index, patterns, {}, [&](const PatternHit& hit) {
      found += fmt::format("{} {} {} {};", hit.pattern, hit.record, hit.start, hit.reverse);
    });
    EXPECT_EQ(found, "0 0 0 false;0 2 1 true;2 2 7 false;");
    EXPECT_THAT(count(index, patterns), ElementsAre(2, 0, 1));
  };
  const std::jthread other(search);
  search();
  EXPECT_THAT(
      [&] {
        count(index, Patterns{"ACGT", "ACQT"});
      },
      ThrowsMessage<UsageError>(HasSubstr("'Q' is not in the dna alphabet")));
  EXPECT_THROW(count(index, Patterns{""}), UsageError);
}

TEST(Find, NamesThePatternsOfAFileAcrossBatches) {
  std::mt19937_64 random(12);
  const std::string genome = random_sequence(random, 12'000);
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {{genome, genome}}));
  std::string fasta;
  std::string expected_hits;
  std::string expected_counts;
  for (std::size_t at = 0; at < 10'000; ++at) {
    const bool is_absent = at % 7 == 0;
    const std::size_t length = 30 + at % 3;
    fasta += fmt::format(">p{}\n{}\n", at,
                         is_absent ? std::string(length, 'A') : genome.substr(at, length));
    expected_counts += fmt::format("p{} {} {};", at, length, is_absent ? 0 : 2);
    if (!is_absent)
      expected_hits += fmt::format("p{0} {1} {0} 0 {0};p{0} {1} {0} 1 {0};", at, length);
  }
  const PatternInput input{.file = directory.write("patterns.fa", fasta)};
  std::string hits;
  const auto add_hit = [&](const Named<PatternHit>& hit) {
    hits += fmt::format("{} {} {} {} {};", hit.query_name, hit.query_length, hit.result.pattern,
                        hit.result.record, hit.result.start);
  };
  find_named(index, input, {}, add_hit, kSwept.resources());
  EXPECT_TRUE(hits == expected_hits);
  std::string counts;
  count_named(index, input, {}, [&](const Named<std::uint64_t>& named) {
    counts += fmt::format("{} {} {};", named.query_name, named.query_length, named.result);
  });
  EXPECT_TRUE(counts == expected_counts);
}

TEST(BinarySearch, GivesTheRangeOfANaiveSort) {
  std::mt19937_64 random(11);
  const Collection collection = random_collection(random, 2, 1500);
  const std::string text = text_of(collection);
  std::multiset<std::string> suffixes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t end = text.find_first_not_of("ACGT", at);
    if (end > at) suffixes.insert(text.substr(at, end - at));
  }
  const TemporaryDirectory directory;
  const StoredIndex index = StoredIndex::open(build_collection(directory, collection));
  MemoryBudget budget(kMiB);
  BinarySearch search(index, budget, Caching::random(0), Caching::random(0));
  for (unsigned count = 0; count < 300; ++count) {
    std::string pattern = sample_query(random, text, 1 + random() % (count % 2 == 0 ? 6 : 90), 1);
    std::replace_if(
        pattern.begin(), pattern.end(), [](char base) { return base > 'G'; }, 'T');
    std::vector<std::uint64_t> words(packed_words(index.codes(), pattern.size()));
    ASSERT_TRUE(pack_letters(index.codes(), pattern, words.data()));
    const auto rank = [&](const std::string& key) -> Rank {
      return std::distance(suffixes.begin(), suffixes.lower_bound(key));
    };
    EXPECT_EQ(search.find(PackedPattern{words.data(), 0, pattern.size()}),
              (Span{rank(pattern), rank(pattern + 'Z')}))
        << pattern;
  }
}

}  // namespace
}  // namespace exsa::test
