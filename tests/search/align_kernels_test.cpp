#include "search/align/shared/kernels.h"

#include <gmock/gmock.h>
#include <hwy/targets.h>

#include <algorithm>
#include <random>

#include "search/align/shared/banded.h"
#include "search/align/short/gapless.h"
#include "search/lookup/packed_pattern.h"
#include "support/collection.h"

namespace exsa::test {
namespace {

constexpr int kImpossible = -1'000'000;

int pair_score(char read, char text, const AlignScores& scores) {
  if (!is_base(read) || !is_base(text)) return -1;
  return read == text ? scores.match : -scores.mismatch;
}

/// A read with its errors, and a record that lies between two others.
struct KernelCase {
  KernelCase(std::mt19937_64& random, int length, int width) {
    const std::string_view letters = random() % 3 == 0 ? "AAAAAC" : "ACGT";
    text = random_sequence(random, length + width + 40, letters);
    for (int at = 20 + width / 2; std::ssize(read) < length; ++at) {
      if (random() % 40 == 0) at += static_cast<int>(random() % 9);
      if (random() % 40 == 0) read += random_sequence(random, random() % 9, letters);
      read += at >= std::ssize(text) || random() % 15 == 0 ? "ACGTN"[random() % 5] : text[at];
    }
    read.resize(length);
    diagonals = {20, 20 + width};
    excerpt.reset({0, std::ssize(text)});
    record = excerpt.range;
    if (random() % 4 == 0)
      record = {20 + width / 2 + length / 9, std::ssize(text) - 25 - width / 2};
    if (const std::size_t at = random() % (3 * text.size()); at + 2 < text.size()) {
      text.replace(at, 2, "NN");
      excerpt.breaks.push_back(BreakRun::of(at, at + 2, 'N'));
    }
    pack_letters(LetterCodes::of(Alphabet::dna), text, excerpt.words.data());
  }

  /// Gotoh's three matrices, cell by cell. What lies outside the record neither earns nor costs.
  int plain_net_score(const AlignScores& scores, SignedSpan band) const {
    struct Cell {
      int best = kImpossible;
      int insertion = kImpossible;
      int deletion = kImpossible;
    };
    std::vector<Cell> above(band.size() + 2);
    std::vector<Cell> cells = above;
    int net_score = kImpossible;
    for (int row = 0; row < std::ssize(read); ++row, std::swap(above, cells)) {
      for (int at = 1; at <= band.size(); ++at) {
        Cell& cell = cells[at] = {};
        const std::int64_t column = band.begin + at - 1 + row;
        const bool is_outside = column < record.begin || column >= record.end;
        const auto gap_after = [&](int any, int gap) {
          return std::max(any - scores.gap_open, gap) - scores.gap_extend;
        };
        cell.insertion = gap_after(above[at + 1].best, above[at + 1].insertion);
        cell.deletion = gap_after(cells[at - 1].best, cells[at - 1].deletion);
        const int before = std::max(above[at].best, row == 0 ? 0 : -scores.clip);
        const int aligned = before + (is_outside ? 0 : pair_score(read[row], text[column], scores));
        cell.best = std::max({aligned, cell.insertion, cell.deletion});
        net_score = std::max(net_score, aligned - (row + 1 < std::ssize(read) ? scores.clip : 0));
      }
    }
    return net_score;
  }

  /// Follows the path, and expects it to earn the placement's score, with no gap that could move
  /// left.
  void check_path(const Placement& placement, std::span<const CigarStep> path,
                  const AlignScores& scores) const {
    std::int64_t row = placement.read_begin;
    std::int64_t column = placement.text.begin;
    int score = 0;
    std::uint32_t aligned_before = 0;
    for (const auto [operation, length] : path) {
      if (operation == CigarOperation::aligned) {
        for (auto left = length; left > 0; --left) {
          score += pair_score(read[row++], text[column++], scores);
        }
        aligned_before = length;
        continue;
      }
      score -= gap_cost(scores, static_cast<int>(length));
      const int kept = pair_score(read[row - 1], text[column - 1], scores);
      (operation == CigarOperation::insertion ? row : column) += length;
      if (std::exchange(aligned_before, 0) > 1) {
        EXPECT_LT(pair_score(read[row - 1], text[column - 1], scores), kept);
      }
    }
    EXPECT_EQ(path.front().operation, CigarOperation::aligned);
    EXPECT_EQ(path.back().operation, CigarOperation::aligned);
    EXPECT_EQ(score, placement.score);
    EXPECT_EQ(row, placement.read_end);
    EXPECT_EQ(column, placement.text.end);
    EXPECT_TRUE(record.begin <= placement.text.begin && placement.text.end <= record.end);
  }

  std::string read;
  std::string text;
  Excerpt excerpt;
  SignedSpan record;
  SignedSpan diagonals;
};

const std::array kScoreSets{
    AlignScores{},
    AlignScores{.match = 2, .mismatch = 3, .gap_open = 0, .gap_extend = 2, .clip = 0},
    AlignScores{.match = 50, .mismatch = 200, .gap_open = 300, .gap_extend = 7, .clip = 1000}};

template <class Check>
void at_every_vector_width(Check check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(AlignKernels, BandsScoreAsPlainDynamicProgrammingDoes) {
  std::mt19937_64 random(1);
  for (const AlignScores& scores : kScoreSets) {
    // The large ones take fewer elements of a vector.
    std::vector<KernelCase> cases{{random, 1000, BandedAligner::kWidestBand}, {random, 1000, 32}};
    while (cases.size() < 80) {
      cases.emplace_back(random, 30 + random() % 130, 16 * (1 + random() % 3));
    }
    std::vector<int> net_scores;
    net_scores.reserve(cases.size());
    for (const KernelCase& each : cases)
      net_scores.push_back(each.plain_net_score(scores, each.diagonals));

    at_every_vector_width([&] {
      BandedAligner aligner(scores);
      for (const KernelCase& each : cases) {
        aligner.add(each.read, {0, static_cast<int>(each.read.size())}, each.excerpt, each.record,
                    each.diagonals);
      }
      std::size_t visited = 0;
      aligner.run([&](const BandedAligner::Result& result) {
        const KernelCase& each = cases[result.task];
        // A gap from the record's end, if it costs less than a clip, is turned into one.
        if (scores.clip < gap_cost(scores, 1) || each.record.begin == 0) {
          EXPECT_EQ(result.placement.net_score, net_scores[result.task]) << result.task;
        }
        each.check_path(result.placement, result.path, scores);
        ++visited;
      });
      EXPECT_EQ(visited, cases.size());
    });
  }
}

TEST(AlignKernels, TheGaplessPathScoresAsABandOfOneDiagonal) {
  std::mt19937_64 random(2);
  for (int round = 0; round < 600; ++round) {
    const AlignScores& scores = kScoreSets.at(round % kScoreSets.size());
    const KernelCase each(random, 30 + static_cast<int>(random() % 130), 1);
    const QueryView query{.sequence = each.read};
    OrientedReads reads;
    reads.assign({&query, 1});
    const Placement found = align_without_gaps(reads(0, false), each.excerpt, each.record,
                                               each.diagonals.begin, scores);
    if (found.aligned_bases() == 0) continue;
    EXPECT_EQ(net_score_of(found, reads(0, false).length(), each.record, scores),
              each.plain_net_score(scores, each.diagonals))
        << round;
    const CigarStep step{CigarOperation::aligned,
                         static_cast<std::uint32_t>(found.aligned_bases())};
    each.check_path(found, {&step, 1}, scores);
  }
}

TEST(AlignKernels, EachDiagonalGetsTheScoreOfItsBestRun) {
  std::mt19937_64 random(3);
  constexpr std::size_t kCount = 203;
  const KernelCase each(random, 120, kCount);
  const std::string text = each.text + std::string(kDiagonalSlack, kSeparator);
  std::vector<std::uint8_t> expected;
  for (std::size_t diagonal = 0; diagonal < kCount; ++diagonal) {
    int run = 0;
    int best = 0;
    for (std::size_t row = 0; row < each.read.size(); ++row) {
      const bool matches = is_base(each.read[row]) && each.read[row] == text[diagonal + row];
      best = std::max(best, run = std::max(0, run + (matches ? 1 : -3)));
    }
    expected.push_back(static_cast<std::uint8_t>(best));
  }
  at_every_vector_width([&] {
    std::vector<std::uint8_t> scores(kCount + kDiagonalSlack);
    score_diagonals(each.read, text.data(), kCount, scores.data());
    scores.resize(kCount);
    EXPECT_EQ(scores, expected);
  });
}

}  // namespace
}  // namespace exsa::test
