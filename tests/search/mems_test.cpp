#include "exsa/mems.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <future>
#include <ostream>
#include <string>
#include <vector>

#include "exsa/error.h"
#include "search/mems/matching.h"
#include "support/collection.h"
#include "support/naive_mems.h"
#include "support/watched_workspace.h"

namespace exsa {

std::ostream& operator<<(std::ostream& stream, const Mem& mem) {
  return stream << 'q' << mem.query << ':' << mem.query_start << (mem.reverse ? " - r" : " + r")
                << mem.record << ':' << mem.start << " length " << mem.length;
}

namespace {

using test::Collection;
using Sequences = std::vector<std::string>;

/// With these buffers nothing is mapped, sorters spill, and there are many batches and passes.
constexpr std::uint64_t kTinyBuffers = 96;
/// With these a small text is mapped, but not its suffix array.
constexpr std::uint64_t kSmallBuffers = 30 * kKiB;

QuerySource source_of(const Sequences& queries) {
  const auto add_next = [&](QueryBatch& batch) {
    const std::uint64_t number = batch.first_number() + batch.size();
    if (number == queries.size()) return false;
    batch.begin_query("q");
    batch.append(queries[number]);
    batch.end_query();
    return true;
  };
  return {add_next, [] { return kUnknownShare; }};
}

std::vector<Mem> mems_of(const Index& index, const Sequences& queries, const MemOptions& options,
                         std::uint64_t buffers = kAllOnes) {
  test::WatchedWorkspace workspace(test::kSmallResources, buffers);
  std::vector<Mem> found;
  match_queries(index.stored(), source_of(queries), options, *workspace,
                {[](const QueryStrand&) {}, [&](const Mem& mem) { found.push_back(mem); }});
  EXPECT_EQ(workspace.has_swept(), buffers != kAllOnes);
  return found;
}

std::vector<std::uint64_t> statistics_of(const Index& index, const Sequences& queries,
                                         bool forward_only, std::uint64_t buffers = kAllOnes) {
  test::WatchedWorkspace workspace(test::kSmallResources, buffers);
  std::vector<std::uint64_t> lengths;
  const auto add = [&](Span starts, std::uint64_t end) {
    for (; starts.size() > 0; ++starts.begin) {
      lengths.push_back(subtract_or_zero(end, starts.begin));
    }
  };
  measure_queries(index.stored(), source_of(queries), forward_only, *workspace,
                  {[](const QueryStrand&) {}, add});
  EXPECT_EQ(workspace.has_swept(), buffers != kAllOnes);
  return lengths;
}

/// Checks every kind of answer against brute force, on each kind of index and with each buffer
/// size.
void expect_naive_answers(const Sequences& records, const Sequences& queries,
                          std::uint64_t min_length, bool forward_only,
                          std::initializer_list<std::uint64_t> buffer_sizes,
                          Alphabet alphabet = Alphabet::dna) {
  const test::TemporaryDirectory directory;
  const test::NaiveMems naive(records, queries, alphabet, min_length, forward_only);
  for (const bool both_strands : {false, true}) {
    if (both_strands && alphabet != Alphabet::dna) continue;
    const Index index(test::build_collection(directory, {records},
                                             {.alphabet = alphabet, .both_strands = both_strands}));
    for (const std::uint64_t buffers : buffer_sizes) {
      SCOPED_TRACE(testing::Message()
                   << "both strands " << both_strands << ", buffers " << buffers);
      ASSERT_EQ(statistics_of(index, queries, forward_only, buffers), naive.statistics());
      for (const MemKind kind :
           {MemKind::mem, MemKind::mum, MemKind::smem, MemKind::mumreference}) {
        ASSERT_EQ(mems_of(index, queries, {kind, min_length, forward_only}, buffers),
                  naive.mems(kind))
            << "kind " << static_cast<int>(kind);
      }
    }
  }
}

std::string repeated(const std::string& unit, std::size_t length) {
  std::string repeat;
  while (repeat.size() < length) repeat += unit;
  return repeat.substr(0, length);
}

std::string mutated(std::mt19937_64& random, std::string sequence, unsigned changes,
                    std::string_view letters = "ACGTN") {
  while (changes-- > 0) sequence[random() % sequence.size()] = letters[random() % letters.size()];
  return sequence;
}

TEST(Mems, EqualBruteForceOnRelatedGenomes) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937_64 random(seed);
    const Collection genomes = test::random_collection(random, 2, 100 + 60 * seed);
    expect_naive_answers(genomes[0], genomes[1], 1 + seed * seed / 3, seed % 4 == 3,
                         {kAllOnes, seed % 3 == 0 ? kTinyBuffers : 2 * kKiB});
  }
}

TEST(Mems, EqualBruteForceInTandemRepeats) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937_64 random(seed);
    const std::string unit = test::random_sequence(random, 1 + seed * seed / 4);
    const auto array = [&](std::size_t longest) {
      return repeated(unit, 60 + random() % longest).substr(random() % 10);
    };
    const Sequences records{array(100), reverse_complement(array(100)) + 'G' + array(100),
                            mutated(random, array(400), 4)};
    const Sequences queries{repeated(unit, 1500), mutated(random, repeated(unit, 900), 3)};
    expect_naive_answers(records, queries, 12 + 5 * seed, seed % 4 == 1, {kAllOnes, 4 * kKiB});
  }
}

// Searches first meet the middle of the suffixes that start with many A's. The second record puts
// the start of the first one there, which matches any shorter run but never extends to the left.
TEST(Mems, EqualBruteForceWhereOccurrencesDoNotExtend) {
  const Sequences records{std::string(300, 'A'), std::string(897, 'A')};
  const Sequences queries{std::string(700, 'A') + 'C', std::string(250, 'A'),
                          "GT" + std::string(200, 'A')};
  expect_naive_answers(records, queries, 5, true, {kAllOnes, 8 * kKiB});
}

TEST(Mems, EqualBruteForceOnANearCopy) {
  std::mt19937_64 random(1);
  const std::string genome = test::random_sequence(random, 7000);
  const Sequences queries{mutated(random, genome, 4), reverse_complement(genome.substr(4000))};
  expect_naive_answers({genome, genome.substr(500, 1200)}, queries, 1100, false, {kAllOnes});
  expect_naive_answers({genome}, queries, 20, false, {kSmallBuffers});
}

// The matches are longer than a look-up sees, and their samples fall on different copies.
TEST(Mems, EqualBruteForceAmongLongCopies) {
  std::mt19937_64 random(3);
  const std::string unit = test::random_sequence(random, 900);
  const Sequences records{mutated(random, unit, 2),
                          mutated(random, unit, 3) + mutated(random, unit, 1),
                          test::random_sequence(random, 600)};
  const Sequences queries{mutated(random, unit + records[2], 2), unit.substr(0, 192),
                          records[2].substr(7, 191) + 'N' + records[2].substr(300, 193)};
  for (const std::uint64_t min_length : {14, 185, 300}) {
    expect_naive_answers(records, queries, min_length, false, {500, 8 * kKiB});
  }
}

TEST(Mems, EqualBruteForceInOtherAlphabets) {
  std::mt19937_64 random(2);
  for (const Alphabet alphabet : {Alphabet::protein, Alphabet::text}) {
    const std::string protein = test::random_sequence(random, 300, "ACDLWZ") + repeated("AAL", 150);
    const Sequences queries{mutated(random, protein + protein, 12, "AYX*"), repeated("ALA", 700)};
    for (const std::uint64_t min_length : {3, 30}) {
      expect_naive_answers({protein, mutated(random, protein, 9, "AYX*")}, queries, min_length,
                           false, {kAllOnes, 2 * kKiB}, alphabet);
    }
  }
}

TEST(Mems, StopAtBreaksAndAtTheEndsOfRecordsAndStrands) {
  const std::string gap(100, 'N');
  expect_naive_answers({"", "CCGATA" + gap + "AAGGCT", "NN", "AAAAT", ""},
                       {gap, "", std::string(100, 'A'), "AAGGCTAAAAAT", "AAAATAAATTTT"}, 2, false,
                       {kAllOnes});
  expect_naive_answers({gap}, {"ACGT", gap}, 1, false, {kAllOnes});
}

// Here the matches have a total length of over 10^11, so a quadratic method would never finish.
TEST(Mems, HandleLongHomopolymers) {
  constexpr std::uint64_t kLength = 400'000;
  const test::TemporaryDirectory directory;
  const Index index(
      test::build_collection(directory, {{std::string(kLength, 'A')}}, {.both_strands = true}));
  const Sequences query{std::string(2 * kLength, 'A')};
  EXPECT_EQ(mems_of(index, query, {.kind = MemKind::mem}).size(), 3 * kLength - 2 * 20 + 1);
  EXPECT_EQ(mems_of(index, query, {.kind = MemKind::smem}).size(), kLength + 1);
  EXPECT_THAT(mems_of(index, query, {.kind = MemKind::mum}), testing::IsEmpty());
  const std::vector lengths = statistics_of(index, query, true);
  ASSERT_EQ(lengths.size(), 2 * kLength);
  for (std::uint64_t at = 0; at < lengths.size(); at += 997) {
    ASSERT_EQ(lengths[at], std::min(kLength, 2 * kLength - at));
  }
}

TEST(Mems, PublicCallsFoldLettersAndRunOnSeveralThreads) {
  const test::TemporaryDirectory directory;
  const Index index(test::build_collection(directory, {{"NN", "GGGATTACAGG"}}));
  const auto search = [&](const std::vector<std::string_view>& queries) {
    std::vector<Mem> found;
    find_mems(
        index, queries, {.min_length = 6}, [&](const Mem& mem) { found.push_back(mem); },
        test::kSmallResources);
    return found;
  };
  const std::vector<std::string_view> queries{"cgauuacac", "AATGTAATCA"};
  auto other = std::async(std::launch::async, search, queries);
  const std::vector<Mem> expected{{0, 1, 1, 2, 7, false}, {1, 2, 1, 2, 7, true}};
  EXPECT_EQ(search(queries), expected);
  EXPECT_EQ(other.get(), expected);
  EXPECT_THROW(search({"ACGE"}), UsageError);

  std::vector<std::uint64_t> lengths;
  find_matching_statistics(index, std::span(queries).first(1), true,
                           [&](const MatchingStatistic& at) { lengths.push_back(at.length); });
  EXPECT_THAT(lengths, testing::ElementsAre(1, 7, 6, 5, 4, 3, 2, 2, 1));
}

}  // namespace
}  // namespace exsa
