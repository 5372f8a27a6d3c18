#include "search/align/short/seeds.h"

#include <algorithm>

namespace exsa {
namespace {

/// The first round cuts a read into about this many seeds, if they are no shorter or longer than
/// so.
constexpr int kTiles = 5;
constexpr int kShortestTile = 20;
constexpr int kLongestTile = 32;
/// The steps between the short seeds of the second round, and those for a read with no good place.
constexpr int kShortSeedStep = 6;
constexpr int kLostReadStep = 3;

/// Calls `visit(begin, end)` for each stretch of bases that can hold a seed.
template <class Visitor>
void for_each_run_of_bases(const OrientedRead& read, int shortest, Visitor&& visit) {
  for (int begin = 0; begin + shortest <= read.length();) {
    int end = read.unknown == nullptr ? read.length() : begin;
    while (end < read.length() && is_base(read.letters[end])) ++end;
    if (end - begin >= shortest) visit(begin, end);
    begin = end + 1;
  }
}

}  // namespace

OccurrenceLimits limits_of(SeedRound round) {
  if (round == SeedRound::first) return {.most = 10, .sample = 1};
  return {.most = 500, .sample = 8};
}

// Four bases more than it takes to number the positions of a genome: 17 for 70 million of them.
SeedPlanner::SeedPlanner(const IndexShape& shape)
    : shortest_(std::clamp(static_cast<int>(bits_for(shape.forward_length())) / 2 + 4, 12, 19)) {}

void SeedPlanner::plan(SeedRound round, std::uint32_t number, const OrientedRead& read,
                       const ReadState& state, std::vector<ReadSeed>& seeds) const {
  for_each_run_of_bases(read, shortest_, [&](int begin, int end) {
    // Seeds of one length, evenly spaced from one end to the other, and at most `step` apart.
    const auto spread = [&](int length, int step) {
      const int room = end - begin - length;
      const int gaps = (room + step - 1) / step;
      for (int at = 0; room >= 0 && at <= gaps; ++at) {
        seeds.push_back(
            {.read = static_cast<std::uint16_t>(number),
             .offset = static_cast<std::uint16_t>(begin + room * at / std::max(gaps, 1)),
             .length = static_cast<std::uint16_t>(length)});
      }
    };
    if (round == SeedRound::first) {
      const int wanted = std::clamp(read.length() / kTiles, kShortestTile, kLongestTile);
      const int count = std::max(1, (end - begin) / wanted);
      const int length = (end - begin) / count;
      return spread(length, length + 1);
    }
    const Placement* const best = state.best();
    const bool is_lost = state.seeds.repetitive == 0 &&
                         (best == nullptr || 2 * best->aligned_bases() < read.length());
    if (is_lost) return spread(shortest_, kLostReadStep);
    spread(shortest_, kShortSeedStep);
    if (state.seeds.repetitive == 0) return;
    for (int length = kLongestTile; length <= kLongestSeed; length *= 2) {
      spread(std::min(length, end - begin), length / 3);
      if (length >= end - begin) break;
    }
  });
}

}  // namespace exsa
