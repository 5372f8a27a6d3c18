#include <hwy/targets.h>

#include <algorithm>
#include <array>

#include "exsa/error.h"
#include "search/align/long/tile_aligner.h"
#include "search/align_fixture.h"

namespace exsa::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;

constexpr PathScores kAssemblyScores{2, 6, 10, 3, 50, 1, 300};

/// A third of the changes are substitutions, and a third each short insertions and deletions.
std::string mutated(std::string_view bases, double rate, std::mt19937_64& random) {
  std::string result;
  std::bernoulli_distribution changes(rate);
  for (std::size_t at = 0; at < bases.size(); ++at) {
    const std::uint64_t change = changes(random) ? 1 + random() % 3 : 0;
    if (change == 1) result += random_sequence(random, 1 + random() % 3);
    if (change == 2) at += random() % 3;
    if (change != 2) result += change == 3 ? complement(bases[at]) : bases[at];
  }
  return result;
}

/// The best score of each pair of prefixes, with every length of gap tried.
std::vector<std::vector<std::int64_t>> plain_scores(std::string_view query, std::string_view target,
                                                    const PathScores& scores) {
  std::vector best(query.size() + 1, std::vector<std::int64_t>(target.size() + 1, -1'000'000));
  best[0][0] = 0;
  for (std::int64_t row = 0; row <= std::ssize(query); ++row) {
    for (std::int64_t column = 0; column <= std::ssize(target); ++column) {
      std::int64_t& cell = best[row][column];
      if (row > 0 && column > 0) {
        cell = best[row - 1][column - 1] +
               (query[row - 1] == target[column - 1] ? scores.match : -scores.mismatch);
      }
      for (std::int64_t gap = 1; gap <= std::max(row, column); ++gap) {
        if (gap <= row) cell = std::max(cell, best[row - gap][column] - scores.gap_cost(gap));
        if (gap <= column) cell = std::max(cell, best[row][column - gap] - scores.gap_cost(gap));
      }
    }
  }
  return best;
}

/// Checks that the steps lead through both strings, and returns their score.
std::int64_t replay(std::span<const CigarStep> steps, std::string_view query,
                    std::string_view target, const PathScores& scores) {
  GridPoint point;
  std::int64_t score = 0;
  std::uint64_t untrue = 0;
  for (const CigarStep& step : steps) {
    for (std::uint32_t at = 0; at < step.length && !is_gap(step.operation); ++at) {
      const char base = query.at(point.query + at);
      const bool is_equal = base == target.at(point.target + at) && base != 'N';
      untrue += is_equal != (step.operation == CigarOperation::equal);
    }
    point.advance(step);
    score += scores.score(step);
  }
  EXPECT_EQ(untrue, 0U);
  EXPECT_EQ(point, (GridPoint{std::ssize(query), std::ssize(target)}));
  return score;
}

TEST(TileAligner, EqualsPlainDynamicProgrammingAtEveryVectorWidth) {
  constexpr std::array kScores{kAssemblyScores, PathScores{2, 4, 4, 2, 8, 1, 400},
                               PathScores{10, 20, 100, 10, 0, 10, 400}};
  std::mt19937_64 random(5);
  for (int round = 0; round < 90; ++round) {
    const PathScores& scores = kScores[round % kScores.size()];
    const std::string target =
        random_sequence(random, random() % 60, round % 4 == 0 ? "AC" : "ACGT");
    std::string query = mutated(target, 0.15, random);
    if (round % 5 == 0) query.erase(query.size() / 3, 30);
    if (round % 7 == 0) query.insert(query.size() / 2, random_sequence(random, 35));
    const auto plain = plain_scores(query, target, scores);
    std::int64_t best = 0;
    for (const auto& row : plain) best = std::max(best, std::ranges::max(row));

    for (const std::int64_t instructions : hwy::SupportedAndGeneratedTargets()) {
      SCOPED_TRACE(fmt::format("{} {} {}", hwy::TargetName(instructions), query, target));
      hwy::SetSupportedTargetsForTest(instructions);
      TileAligner tiles(scores);
      EditPath path;
      ASSERT_TRUE(tiles.align(query, target, 64, path));
      EXPECT_EQ(replay(path.steps(), query, target, scores), plain.back().back());
      path.clear();
      ASSERT_TRUE(tiles.align(query, target, 0, path));
      EXPECT_LE(replay(path.steps(), query, target, scores), plain.back().back());
      path.clear();
      const GridPoint end = tiles.extend(query, target, path);
      EXPECT_EQ(
          replay(path.steps(), query.substr(0, end.query), target.substr(0, end.target), scores),
          best);
      hwy::SetSupportedTargetsForTest(0);
    }
  }
}

struct PafLine {
  std::size_t query = 0;
  Span bases;
  char strand = '+';
  std::size_t record = 0;
  Span reference;
  int quality = 0;
  bool is_secondary = false;
  std::string cigar;

  std::string place() const {
    return fmt::format("{}-{} {} {}:{}-{}", bases.begin, bases.end, strand, record, reference.begin,
                       reference.end);
  }
};

std::vector<CigarStep> steps_of(const std::string& cigar) {
  std::vector<CigarStep> steps;
  std::istringstream text(cigar);
  std::uint32_t length = 0;
  for (char letter = 0; text >> length >> letter;) {
    steps.push_back(
        {static_cast<CigarOperation>(std::string_view("MIDNSHP=X").find(letter)), length});
  }
  return steps;
}

/// The query that `cs` makes of the reference.
std::string apply_differences(const std::string& differences, std::string_view reference) {
  std::string query;
  std::istringstream text(differences);
  const auto take = [&](std::size_t count) {
    return std::exchange(reference, reference.substr(count)).substr(0, count);
  };
  for (char mark = 0; text >> mark;) {
    std::size_t count = 0;
    if (mark == ':' && text >> count) query += take(count);
    std::string letters;
    while (std::islower(text.peek()) != 0) letters += static_cast<char>(std::toupper(text.get()));
    const std::size_t removed = mark == '-' ? letters.size() : mark == '*';
    EXPECT_EQ(take(removed), letters.substr(0, removed));
    query += letters.substr(removed);
  }
  return query;
}

class LongAlignTest : public AlignTest {
 protected:
  void index_records(Sequences records, bool both_strands = false) {
    records_ = std::move(records);
    index(records_, both_strands);
  }

  std::string paf_of(const Sequences& queries, const Access& access = kMapped) {
    std::string fasta;
    for (std::size_t at = 0; at < queries.size(); ++at) {
      fasta += fmt::format(">{}\n{}\n", at, queries[at]);
    }
    options_.lanes = {{.reads = directory_.write("queries.fa", fasta)}};
    options_.output = directory_ / "out.paf";
    options_.cs = true;
    options_.eqx = true;
    WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
    summary_ = align_reads(index_->stored(), options_, *workspace);
    return directory_.read("out.paf");
  }

  /// Each line is checked against its query and its record, in every field that follows from them.
  std::vector<PafLine> lines_of(const Sequences& queries,
                                const PathScores& scores = kAssemblyScores) {
    std::vector<PafLine> lines;
    std::istringstream paf(paf_of(queries));
    for (std::string text; std::getline(paf, text);) {
      std::istringstream fields(text);
      PafLine& line = lines.emplace_back();
      std::string name;
      std::array<std::uint64_t, 4> counts{};
      std::array<std::string, 6> tags;
      fields >> line.query >> counts[0] >> line.bases.begin >> line.bases.end >> line.strand >>
          name >> counts[1] >> line.reference.begin >> line.reference.end >> counts[2] >>
          counts[3] >> line.quality;
      for (std::string& tag : tags) fields >> tag;
      line.record = std::stoul(name.substr(name.find_last_not_of("0123456789") + 1));
      line.is_secondary = tags[0] == "tp:A:S";
      line.cigar = tags[4].substr(5);

      std::string query = queries[line.query].substr(line.bases.begin, line.bases.size());
      if (line.strand == '-') query = reverse_complement(query);
      const std::string& record = records_[line.record];
      const std::string reference = record.substr(line.reference.begin, line.reference.size());
      const std::vector<CigarStep> steps = steps_of(line.cigar);
      PathTally tally;
      for (const CigarStep& step : steps) tally.add(step);
      EXPECT_THAT(counts, ElementsAre(queries[line.query].size(), record.size(), tally.matches,
                                      tally.matches + tally.edit_distance()));
      EXPECT_EQ(tags[1], fmt::format("NM:i:{}", tally.edit_distance()));
      EXPECT_EQ(tags[2], fmt::format("AS:i:{}", replay(steps, query, reference, scores)));
      EXPECT_TRUE(apply_differences(tags[5].substr(5), reference) == query) << line.place();
    }
    return lines;
  }

  std::vector<std::string> places_of(const std::string& query) {
    std::vector<PafLine> lines = lines_of({query});
    std::ranges::sort(lines, {}, [](const PafLine& line) { return line.bases.begin; });
    std::vector<std::string> places(lines.size());
    // Chance matches move an end by a few bases.
    std::ranges::transform(lines, places.begin(), [](PafLine line) {
      for (Span* span : {&line.bases, &line.reference}) {
        *span = {(span->begin + 50) / 100, (span->end + 50) / 100};
      }
      return line.place();
    });
    return places;
  }

  Sequences records_;
};

TEST_F(LongAlignTest, PlacesReadsOfEachKindAndTellsTheKind) {
  index_records({bases(30'000), bases(50'000)});
  for (const auto& [rate, kind, scores] :
       {std::tuple(0.1, QueryKind::ont, PathScores{2, 4, 4, 2, 24, 1}),
        std::tuple(0.003, QueryKind::hifi, PathScores{1, 4, 6, 2, 26, 1})}) {
    Sequences reads;
    for (std::size_t read = 0; read < 20; ++read) {
      reads.push_back(
          mutated(records_[read % 2].substr(1000 * read, 500 + 400 * read), rate, random_));
      if (read % 3 == 0) reads.back() = reverse_complement(reads.back());
    }
    reads.insert(reads.end(), {bases(5000), "", std::string(3000, 'N'), "ACGT"});
    const std::vector<PafLine> lines = lines_of(reads, scores);
    EXPECT_EQ(summary_.kind, kind);
    EXPECT_EQ(summary_.reads, 24U);
    ASSERT_EQ(lines.size(), 20U);
    for (const PafLine& line : lines) {
      EXPECT_EQ(line.record, line.query % 2);
      EXPECT_EQ(line.strand, line.query % 3 == 0 ? '-' : '+');
      EXPECT_LT(line.reference.begin - 1000 * line.query, 50U);
      EXPECT_GT(line.bases.size() + 100, reads[line.query].size());
      EXPECT_EQ(line.quality, 60);
    }
  }
}

TEST_F(LongAlignTest, GoesOnAcrossLongGapsAndSplitsAtInversionsMovesAndRunsOfN) {
  options_.kind = QueryKind::assembly;
  index_records({bases(60'000), bases(10'000)});
  const auto part = [&](std::size_t begin, std::size_t end) {
    return records_[0].substr(begin, end - begin);
  };
  EXPECT_THAT(lines_of({part(0, 3000) + part(23'000, 26'000)}).at(0).cigar,
              MatchesRegex("[0-9]+=20000D[0-9]+="));
  EXPECT_THAT(lines_of({part(0, 3000) + bases(20'000) + part(3000, 6000)}).at(0).cigar,
              MatchesRegex("[0-9]+=20000I[0-9]+="));
  EXPECT_THAT(places_of(part(0, 3000) + part(30'000, 33'000)),
              ElementsAre("0-30 + 0:0-30", "30-60 + 0:300-330"));
  for (const std::size_t size : {100, 900, 8000}) {
    const std::size_t end = 30 + size / 100;
    EXPECT_THAT(places_of(part(0, 3000) + reverse_complement(part(3000, 3000 + size)) +
                          part(3000 + size, 20'000)),
                ElementsAre("0-30 + 0:0-30", fmt::format("30-{0} - 0:30-{0}", end),
                            fmt::format("{0}-200 + 0:{0}-200", end)));
  }
  EXPECT_THAT(places_of(part(0, 3000) + records_[1].substr(500, 700) + part(3000, 6000)),
              ElementsAre("0-30 + 0:0-30", "30-37 + 1:5-12", "37-67 + 0:30-60"));
  EXPECT_THAT(places_of(part(0, 3000) + std::string(1000, 'N') + part(4000, 6000)),
              ElementsAre("0-30 + 0:0-30", "40-60 + 0:40-60"));
  EXPECT_THAT(places_of(part(57'000, 60'000) + "A" + records_[1].substr(0, 2000)),
              ElementsAre("0-30 + 0:570-600", "30-50 + 1:0-20"));
}

TEST_F(LongAlignTest, PutsGapsAtTheLeftOnBothStrands) {
  options_.kind = QueryKind::assembly;
  const std::string left = bases(1999) + "T";
  const std::string right = "T" + bases(1999);
  index_records({left + "CAGCAGCAGCAG" + right});
  for (const auto& [repeat, cigar] :
       {std::pair("CAGCAGCAG", "2000=3D2009="), std::pair("CAGCAGCAGCAGCAG", "2000=3I2012=")}) {
    const std::string query = fmt::format("{}{}{}", left, repeat, right);
    const std::vector<PafLine> lines = lines_of({query, reverse_complement(query)});
    EXPECT_EQ(lines.at(0).cigar, cigar);
    EXPECT_EQ(lines.at(1).cigar, cigar);
  }
}

TEST_F(LongAlignTest, JoinsChunksAndWritesTheSameOnEveryRoute) {
  std::string genome = bases(450'000);
  genome.replace(250'000, 3000, mutated(genome.substr(1000, 3000), 0.02, random_));
  const std::string contig = mutated(genome, 0.02, random_);
  const Sequences queries{contig, reverse_complement(contig.substr(100'000)),
                          contig.substr(500, 900)};
  index_records({genome});
  const std::vector<PafLine> lines = lines_of(queries);
  EXPECT_EQ(summary_.kind, QueryKind::assembly);
  ASSERT_EQ(lines.size(), 3U);
  EXPECT_GT(lines[0].bases.size(), contig.size() - 50);
  EXPECT_GT(lines[1].bases.size(), contig.size() - 100'050);
  const std::string paf = paf_of(queries);
  EXPECT_TRUE(paf_of(queries, kSwept) == paf);
  EXPECT_TRUE(paf_of(queries, {.threads = 2, .buffer_bytes = 64 * kKiB, .max_disk = 12 * kMiB}) ==
              paf);
}

TEST_F(LongAlignTest, GivesCopiesLowQualityAndReportsThemOnRequest) {
  options_.kind = QueryKind::assembly;
  const std::string twin = bases(3000);
  const std::string cousin = bases(3000);
  const std::string unit = bases(171);
  std::string satellite;
  while (satellite.size() < 30'000) satellite += unit;
  index_records({bases(500) + twin + bases(500) + cousin + bases(500) + satellite,
                 reverse_complement(twin) + bases(500) + with_substitutions(cousin, 200)},
                true);
  const Sequences queries{twin, cousin, satellite.substr(50, 2000)};
  std::vector<PafLine> lines = lines_of(queries);
  ASSERT_GE(lines.size(), 3U);
  EXPECT_EQ(lines[0].quality, 0);
  EXPECT_EQ(lines[1].place(), "0-3000 + 0:4000-7000");
  EXPECT_EQ(lines[1].quality, 60);
  EXPECT_EQ(lines[2].quality, 0);

  options_.secondary = 2;
  lines = lines_of({cousin});
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_TRUE(lines[1].is_secondary);
  EXPECT_EQ(lines[1].place(), "0-3000 + 1:3500-6500");
}

TEST_F(LongAlignTest, OneToOneCoversEachBaseOnceAndLosesLittle) {
  index_records({bases(40'000)});
  Sequences contigs;
  while (contigs.size() < 40) {
    const std::string contig =
        mutated(records_[0].substr(random_() % 38'000, 500 + random_() % 6000), 0.02, random_);
    contigs.push_back(random_() % 2 == 0 ? contig : reverse_complement(contig));
  }
  const auto depths = [&] {
    std::vector<int> depth(records_[0].size());
    for (const PafLine& line : lines_of(contigs)) {
      for (std::size_t at = line.reference.begin; at < line.reference.end; ++at) ++depth[at];
    }
    return depth;
  };
  options_.kind = QueryKind::assembly;
  const std::vector<int> before = depths();
  options_.one_to_one = true;
  const std::vector<int> after = depths();
  EXPECT_GT(std::ranges::max(before), 3);
  EXPECT_EQ(std::ranges::max(after), 1);
  EXPECT_LT(std::ranges::count(after, 0), std::ranges::count(before, 0) + 200);
  EXPECT_TRUE(paf_of(contigs, kSwept) == paf_of(contigs));
}

TEST_F(LongAlignTest, TakesItsOwnScoresAndRefusesOptionsOfOtherKinds) {
  index_records({bases(9000)});
  const Sequences reads{
      mutated(records_[0].substr(0, 4000) + records_[0].substr(4200), 0.03, random_)};
  options_.long_scores = {3, 5, 7, 4, 30, 2};
  EXPECT_EQ(lines_of(reads, {3, 5, 7, 4, 30, 2}).size(), 1U);
  options_.long_scores.least = 30'000;
  EXPECT_EQ(paf_of(reads), "");

  const auto expect_refusal = [&](const AlignOptions& options, const char* message) {
    options_ = options;
    EXPECT_THAT([&] { paf_of(reads); }, testing::ThrowsMessage<UsageError>(HasSubstr(message)));
  };
  expect_refusal({.long_scores = {.match = 11}}, "1 to 10");
  expect_refusal({.hi_c = true}, "is for pairs");
  expect_refusal({.interleaved = true, .kind = QueryKind::ont}, "have no mates");
  expect_refusal({.kind = QueryKind::ont, .one_to_one = true}, "is for assemblies");
  expect_refusal({.secondary = 1, .one_to_one = true}, "no secondary");
  expect_refusal({.bam = true, .format = AlignmentFormat::paf}, "asks for BAM");
}

TEST_F(LongAlignTest, KnowsContigsThatAscendByLength) {
  index_records({bases(5000)});
  Sequences contigs(1500, records_[0].substr(0, 120));
  contigs.push_back(records_[0]);
  EXPECT_EQ(lines_of(contigs).size(), contigs.size());
  EXPECT_EQ(summary_.kind, QueryKind::assembly);
}

TEST_F(LongAlignTest, WritesShortReadsAsPafToo) {
  index_records({bases(5000)});
  Sequences reads;
  for (std::size_t start = 0; start < 4000; start += 200) {
    const std::string read = bases(20) + mutated(records_[0].substr(start, 200), 0.03, random_);
    reads.push_back(start % 400 == 0 ? read : reverse_complement(read));
  }
  EXPECT_EQ(lines_of(reads, {1, 4, 6, 1, 6, 1}).size(), reads.size());
  EXPECT_EQ(summary_.kind, QueryKind::short_reads);
}

}  // namespace
}  // namespace exsa::test
