#include "api/reads.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <tuple>

#include "search/brute_hits.h"
#include "search/reads/pairing.h"
#include "support/watched_workspace.h"

namespace exsa::test {
namespace {

using ::testing::Pair;
using Reads = std::vector<std::string>;
using Hits = std::vector<BruteHit>;

/// The lines of SAM after its header, with each read named by its number.
std::string match_text(const Index& index, const Reads& reads, MatchOptions options,
                       const Access& access, MatchSummary* summary = nullptr) {
  const TemporaryDirectory directory;
  std::string fasta;
  for (std::size_t at = 0; at < reads.size(); ++at) {
    fasta += fmt::format(">{}\n{}\n", options.interleaved ? at / 2 : at, reads[at]);
  }
  options.reads = directory.write("reads.fa", fasta);
  options.output = directory / "out.sam";
  WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
  const MatchSummary counted = match_reads(index.stored(), options, *workspace);
  // Each thread may take a kilobyte of reads through single pages first.
  if (fasta.size() > (access.threads + 2) * kKiB) {
    EXPECT_EQ(workspace.has_swept(), access.sweeps());
  }
  if (summary != nullptr) *summary = counted;
  const std::string sam = directory.read("out.sam");
  return sam.substr(sam.find('\n', sam.find("@PG")) + 1);
}

/// Compares long texts, and shows only the first line that differs.
void expect_same_lines(const std::string& found, const std::string& expected) {
  if (found == expected) return;
  std::istringstream found_lines(found);
  std::istringstream expected_lines(expected);
  std::string found_line;
  std::string expected_line;
  while (found_line == expected_line && (found_lines || expected_lines)) {
    found_line = expected_line = "";
    std::getline(found_lines, found_line);
    std::getline(expected_lines, expected_line);
  }
  FAIL() << "found    " << found_line << "\nexpected " << expected_line;
}

/// Writes the SAM that the manual describes, from hits that brute force found.
class Model {
 public:
  Model(const Collection& collection, const Reads& reads, const MatchOptions& options)
      : records_(records_of(collection)), reads_(reads), options_(options) {
    for (const std::string& read : reads) {
      Hits hits = brute_hits(records_, read, options.mismatches);
      if (options.forward_only) {
        std::erase_if(hits, [&](const BruteHit& hit) { return is_turned(hits_.size(), hit); });
      }
      hits_.push_back(hits);
    }
  }

  std::string sam(const MatchOptions& options) {
    options_ = options;
    sam_.clear();
    for (std::size_t read = 0; read < reads_.size(); ++read) {
      if (!options.interleaved) {
        write_alone(read, 0, nullptr);
      } else if (read % 2 == 0 && !write_pairs(read)) {
        for (const std::size_t mate : {read, read + 1}) {
          const Hits& others = hits_[mate ^ 1];
          write_alone(mate, others.empty() ? 0x9 : 0x1, others.empty() ? nullptr : others.data());
        }
      }
    }
    return sam_;
  }

 private:
  static unsigned quality(unsigned lead) { return lead == 0 ? 0 : lead == 1 ? 20 : 60; }

  /// Whether the hit puts the read's fragment on the reverse strand.
  bool is_turned(std::size_t read, const BruteHit& hit) const {
    const MateOrientation reversing = read % 2 == 0 ? MateOrientation::rf : MateOrientation::fr;
    return hit.reverse != (options_.interleaved && options_.orientation == reversing);
  }

  bool is_concordant(std::size_t read, const BruteHit& first, const BruteHit& second) const {
    const bool turned = is_turned(read, first);
    if (first.record != second.record || turned != is_turned(read + 1, second)) return false;
    Span left{first.start, first.start + reads_[read].size()};
    Span right{second.start, second.start + reads_[read + 1].size()};
    if (turned) std::swap(left, right);
    const std::size_t span = std::max(left.end, right.end) - std::min(left.begin, right.begin);
    const bool is_in_order = left.begin < right.begin && left.end < right.end;
    const bool is_contained = span == std::max(left.size(), right.size());
    return (is_in_order || (is_contained && options_.allow_contain)) &&
           span >= options_.min_insert && span <= options_.max_insert;
  }

  void write_alone(std::size_t read, unsigned flags, const BruteHit* mate) {
    const Hits& hits = hits_[read];
    if (hits.empty()) return write(read, flags | 0x4, nullptr, mate, 0, 0);
    const std::size_t count = std::min(hits.size(), options_.max_hits);
    write(read, flags, hits.data(), mate,
          hits.size() == 1 ? 60 : quality(hits[1].mismatches - hits[0].mismatches), count);
    for (std::size_t at = 1; at < count; ++at) {
      write(read, flags | 0x100, &hits[at], mate, 0, count);
    }
  }

  bool write_pairs(std::size_t read) {
    std::vector<std::tuple<unsigned, BruteHit, BruteHit>> pairs;
    for (const BruteHit& first : hits_[read]) {
      for (const BruteHit& second : hits_[read + 1]) {
        if (is_concordant(read, first, second)) {
          pairs.emplace_back(first.mismatches + second.mismatches, first, second);
        }
      }
    }
    std::sort(pairs.begin(), pairs.end());
    const std::size_t count = std::min(pairs.size(), options_.max_hits);
    for (std::size_t at = 0; at < count; ++at) {
      const auto& [total, first, second] = pairs[at];
      const unsigned mapq = at > 0              ? 0
                            : pairs.size() == 1 ? 60
                                                : quality(std::get<0>(pairs[1]) - total);
      write(read, at > 0 ? 0x103 : 0x3, &first, &second, mapq, count);
      write(read + 1, at > 0 ? 0x103 : 0x3, &second, &first, mapq, count);
    }
    return count > 0;
  }

  void write(std::size_t read, unsigned flags, const BruteHit* hit, const BruteHit* mate,
             unsigned mapq, std::size_t count) {
    const bool is_paired = options_.interleaved;
    if (is_paired) flags |= read % 2 == 0 ? 0x40 : 0x80;
    if (hit != nullptr && hit->reverse) flags |= 0x10;
    if (mate != nullptr && mate->reverse) flags |= 0x20;
    const std::string sequence =
        (flags & 0x10) != 0 ? reverse_complement(reads_[read]) : reads_[read];
    const BruteHit* place = hit != nullptr ? hit : mate;
    const BruteHit* mate_place =
        mate != nullptr || !is_paired || hit == nullptr ? mate : hits_[read].data();
    sam_ += fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t*", is_paired ? read / 2 : read, flags,
                        columns(place, nullptr), mapq,
                        hit != nullptr ? fmt::format("{}M", sequence.size()) : "*",
                        columns(mate_place, place), template_length(read, hit, mate),
                        sequence.empty() ? "*" : sequence);
    if (hit != nullptr) {
      sam_ +=
          fmt::format("\tNM:i:{}\tMD:Z:{}\tNH:i:{}", hit->mismatches, md(sequence, *hit), count);
    }
    sam_ += '\n';
  }

  static std::string columns(const BruteHit* hit, const BruteHit* beside) {
    if (hit == nullptr) return "*\t0";
    if (beside != nullptr && beside->record == hit->record) {
      return fmt::format("=\t{}", hit->start + 1);
    }
    return fmt::format("r{}\t{}", hit->record, hit->start + 1);
  }

  std::string template_length(std::size_t read, const BruteHit* hit, const BruteHit* mate) const {
    if (hit == nullptr || mate == nullptr || hit->record != mate->record) return "0";
    const std::size_t end =
        std::max(hit->start + reads_[read].size(), mate->start + reads_[read ^ 1].size());
    const bool is_left = std::pair(hit->start, read) < std::pair(mate->start, read ^ 1);
    return fmt::format("{}{}", is_left ? "" : "-", end - std::min(hit->start, mate->start));
  }

  std::string md(const std::string& sequence, const BruteHit& hit) const {
    std::string text;
    unsigned run = 0;
    for (std::size_t at = 0; at < sequence.size(); ++at, ++run) {
      const char base = records_[hit.record][hit.start + at];
      if (base != sequence[at]) text += std::to_string(std::exchange(run, -1)) + base;
    }
    return text + std::to_string(run);
  }

  std::vector<std::string> records_;
  Reads reads_;
  MatchOptions options_;
  std::vector<Hits> hits_;
  std::string sam_;
};

void expect_model(const Collection& collection, const Reads& reads, MatchOptions options,
                  std::initializer_list<std::uint64_t> limits) {
  Model model(collection, reads, options);
  const TemporaryDirectory directory;
  const Index forward(build_collection(directory, collection));
  const Index both(build_collection(directory, collection, {.both_strands = true}));
  for (const std::uint64_t limit : limits) {
    options.max_hits = limit;
    const std::string expected = model.sam(options);
    for (const Index& index : {forward, both}) {
      for (const Access& access : {kMapped, kSwept}) {
        SCOPED_TRACE(fmt::format("-k {}, both strands {}, {} threads", limit, index.both_strands(),
                                 access.threads));
        expect_same_lines(match_text(index, reads, options, access), expected);
      }
    }
  }
}

class MatchAgainstBruteForce : public ::testing::TestWithParam<unsigned> {};

TEST_P(MatchAgainstBruteForce, HoldsForSingleReads) {
  const unsigned mismatches = GetParam();
  std::mt19937_64 random(mismatches);
  const Collection collection = random_collection(random, 2, 3000);
  const std::string text = text_of(collection);
  // Some are too short to be cut into pieces, and match everywhere.
  Reads reads{"", "N", "CAT", std::string(30, 'A'), std::string(30, 'N')};
  while (reads.size() < 150) {
    const std::size_t length = 7 + random() % (reads.size() % 2 == 0 ? 20 : 140);
    reads.push_back(sample_query(random, text, length, mismatches + 1));
  }
  expect_model(collection, reads, {.mismatches = mismatches}, {1, 3, kAllHits});
}

TEST_P(MatchAgainstBruteForce, HoldsForPairs) {
  const unsigned mismatches = GetParam();
  std::mt19937_64 random(10 + mismatches);
  const Collection collection = random_collection(random, 2, 2500);
  const std::string text = text_of(collection);
  Reads reads{"", ""};
  while (reads.size() < 160) {
    const std::string fragment = sample_query(random, text, 25 + random() % 80, 2 * mismatches);
    reads.push_back(fragment.substr(0, 16 + random() % 20));
    reads.push_back(reverse_complement(fragment).substr(0, 16 + random() % 20));
    if (random() % 6 == 0) reads.back() = sample_query(random, text, 30, 6);
  }
  expect_model(collection, reads,
               {.interleaved = true, .mismatches = mismatches, .min_insert = 28, .max_insert = 90},
               {1, 40});
}

INSTANTIATE_TEST_SUITE_P(Mismatches, MatchAgainstBruteForce, ::testing::Range(0U, 4U));

class PairsOfEachOrientation : public ::testing::TestWithParam<MateOrientation> {};

TEST_P(PairsOfEachOrientation, EqualThoseOfBruteForce) {
  std::mt19937_64 random(21);
  const Collection collection = random_collection(random, 2, 1500);
  const std::string text = text_of(collection);
  Reads reads;
  while (reads.size() < 160) {
    const std::string fragment = sample_query(random, text, 18 + random() % 40, 2);
    for (const std::string& strand : {fragment, reverse_complement(fragment)}) {
      const std::string mate = strand.substr(random() % 3, 14 + random() % 20);
      const bool is_turned = GetParam() == MateOrientation::rf ||
                             (GetParam() == MateOrientation::ff && reads.size() % 2 == 1);
      reads.push_back(is_turned ? reverse_complement(mate) : mate);
    }
  }
  for (const bool forward_only : {false, true}) {
    expect_model(collection, reads,
                 {.interleaved = true,
                  .mismatches = 1,
                  .min_insert = 20,
                  .max_insert = 50,
                  .forward_only = forward_only,
                  .orientation = GetParam(),
                  .allow_contain = forward_only != (GetParam() == MateOrientation::fr)},
                 {5});
  }
}

INSTANTIATE_TEST_SUITE_P(Match, PairsOfEachOrientation,
                         ::testing::Values(MateOrientation::fr, MateOrientation::rf,
                                           MateOrientation::ff));

TEST(Match, SpreadsTiesEvenlyAndTheSameWayInEveryRun) {
  std::mt19937_64 random(22);
  const std::string copy = random_sequence(random, 60);
  std::string worse = copy;
  for (const std::size_t place : {5, 55}) worse[place] = complement(worse[place]);
  const Collection collection{{worse, copy, reverse_complement(copy), copy, copy}};
  const TemporaryDirectory directory;
  const Index forward(build_collection(directory, collection));
  const Index both(build_collection(directory, collection, {.both_strands = true}));
  Reads reads;
  while (reads.size() < 800) {
    reads.insert(reads.end(), {copy.substr(0, 25), reverse_complement(copy).substr(0, 25)});
  }
  for (const auto& [interleaved, max_hits] : {std::pair{false, 1U}, {false, 3U}, {true, 1U}}) {
    const MatchOptions options{
        .interleaved = interleaved, .mismatches = 1, .max_hits = max_hits, .spread_ties = true};
    const std::string sam = match_text(forward, reads, options, kMapped);
    expect_same_lines(match_text(both, reads, options, kSwept), sam);
    EXPECT_EQ(std::ranges::count(sam, '\n'), reads.size() * max_hits);

    std::map<std::string, int> primaries;
    std::istringstream lines(sam);
    std::string name;
    std::string record;
    unsigned flags = 0;
    for (std::string rest; lines >> name >> flags >> record && std::getline(lines, rest);) {
      if ((flags & 0x100) == 0) ++primaries[record];
    }
    const auto a_quarter = ::testing::AllOf(::testing::Gt(140), ::testing::Lt(260));
    EXPECT_THAT(primaries, ::testing::ElementsAre(Pair("r1", a_quarter), Pair("r2", a_quarter),
                                                  Pair("r3", a_quarter), Pair("r4", a_quarter)));
  }
}

TEST(Match, FindsAMateInASatelliteBesideItsUniquePartner) {
  std::mt19937_64 random(5);
  std::string satellite;
  while (satellite.size() < 3 * (Pairing::kMostHits + 500)) satellite += "AAC";
  const std::string flank = random_sequence(random, 100);
  const Collection collection{{satellite + flank + satellite.substr(0, 90)}};
  const std::string repeat = "AACAACAACAACAATAACAACAAC";
  const Reads reads{repeat, reverse_complement(flank.substr(20, 30)), flank.substr(50, 30),
                    reverse_complement(repeat)};
  expect_model(collection, reads, {.interleaved = true, .mismatches = 1, .max_insert = 150},
               {1, kAllHits});
}

TEST(Match, HoldsForReadsInALongSatelliteWithAFewVariants) {
  std::mt19937_64 random(9);
  std::string satellite = std::string(34'000, 'T') + "N" + std::string(36'000, 'A');
  for (const std::size_t place : {3, 40, 9000, 9020, 50'000, 50'010}) satellite[place] = 'C';
  Reads reads{satellite.substr(8995, 40), satellite.substr(49'980, 40), std::string(40, 'A')};
  while (reads.size() < 14) reads.push_back(sample_query(random, satellite, 40, 4));
  // These take the single pages, and leave the others to the sweep.
  while (reads.size() < 14 + 25) reads.insert(reads.begin(), random_sequence(random, 200));
  expect_model({{satellite}}, reads, {.mismatches = 2}, {1, 40});
}

TEST(Match, SaysWhenBothMatesHaveTooManyHits) {
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {{std::string(2 * Pairing::kMostHits, 'A')}}));
  MatchSummary summary;
  EXPECT_EQ(match_text(index, {"TTTTTTTT", "AAAAAAAA"}, {.interleaved = true}, kMapped, &summary),
            "0\t83\tr0\t2\t0\t8M\t=\t1\t-9\tAAAAAAAA\t*\tNM:i:0\tMD:Z:8\tNH:i:1\n"
            "0\t163\tr0\t1\t0\t8M\t=\t2\t9\tAAAAAAAA\t*\tNM:i:0\tMD:Z:8\tNH:i:1\n");
  EXPECT_EQ(summary.capped_pairs, 1);
  EXPECT_EQ(summary.tied, 2);
}

TEST(Match, HoldsForLongReadsAmongShortOnes) {
  std::mt19937_64 random(6);
  const std::string genome = random_sequence(random, 60'000);
  Reads reads;
  for (const std::size_t length : {50, 4095, 4096, 60, 40'000, 70, 35'000, 80}) {
    reads.push_back(sample_query(random, genome.substr(0, length + 100) + genome, length, 3));
  }
  expect_model({{genome}}, reads, {.mismatches = 3}, {1});
}

TEST(Match, HoldsForReadsInAndBesideMicrosatellites) {
  std::mt19937_64 random(11);
  std::string genome;
  for (unsigned array = 0; array < 90; ++array) {
    genome += random_sequence(random, 25);
    const std::string unit = std::array{"A", "CA", "AAT"}.at(array % 3);
    for (std::size_t copies = (20 + random() % 100) / unit.size(); copies > 0; --copies)
      genome += unit;
  }
  Reads reads;
  while (reads.size() < 120) reads.push_back(sample_query(random, genome, 40 + random() % 50, 3));
  expect_model({{genome}}, reads, {.mismatches = 2}, {1, kAllHits});
}

// Each read has 150 hits, so the first batches outgrow the quota and are halved.
TEST(Match, KeepsWithinAScratchQuota) {
  std::mt19937_64 random(13);
  const std::string unit = random_sequence(random, 200);
  std::string genome;
  while (genome.size() < 150 * 230) genome += unit + random_sequence(random, 30);
  Reads reads;
  while (reads.size() < 6000) reads.push_back(unit.substr(random() % 160, 40));
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, {{genome}}));
  const MatchOptions options{.interleaved = true, .max_insert = 41};
  constexpr Access kLimited{.threads = 2, .buffer_bytes = 32 * kKiB, .max_disk = 9 * kMiB};
  expect_same_lines(match_text(index, reads, options, kLimited),
                    match_text(index, reads, options, kMapped));
}

TEST(Match, KeepsInputOrderOverSeveralSweeps) {
  std::mt19937_64 random(8);
  const Collection collection{{random_sequence(random, 9000)}};
  Reads reads;
  while (reads.size() < 15'000) reads.push_back(sample_query(random, collection[0][0], 150, 1));
  const TemporaryDirectory directory;
  const Index index(build_collection(directory, collection));
  MatchSummary summary;
  constexpr Access kManyThreads{.threads = 16, .buffer_bytes = 16 * kKiB, .max_disk = 12 * kMiB};
  expect_same_lines(match_text(index, reads, {.mismatches = 1}, kManyThreads, &summary),
                    match_text(index, reads, {.mismatches = 1}, kMapped));
  EXPECT_EQ(summary.matched, reads.size());
}

}  // namespace
}  // namespace exsa::test
