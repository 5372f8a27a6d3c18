#pragma once

#include <cstdint>
#include <vector>

#include "index/manifest.h"
#include "search/align/short/answers.h"
#include "search/align/short/read_state.h"

namespace exsa {

/// The first round settles most reads with a few seeds. The second is for those still in doubt.
enum class SeedRound : std::uint8_t { first, second };

/// A piece of a read, as it was sequenced, whose exact occurrences are looked up.
struct ReadSeed {
  std::uint16_t read;
  std::uint16_t offset;
  std::uint16_t length;
};

inline constexpr int kLongestSeed = 128;  ///< It must be a key of a sweep.

OccurrenceLimits limits_of(SeedRound round);

/// Chooses the seeds of reads. None has a letter that is no base.
///
/// The first round tiles the read. The second takes short seeds at many offsets, which slip between
/// differences, and in a repeat also long ones, which tell its copies apart.
class SeedPlanner {
 public:
  explicit SeedPlanner(const IndexShape& shape);

  /// Appends the seeds of read `number`.
  void plan(SeedRound round, std::uint32_t number, const OrientedRead& read, const ReadState& state,
            std::vector<ReadSeed>& seeds) const;

 private:
  int shortest_;  ///< A shorter seed would often occur by chance.
};

}  // namespace exsa
