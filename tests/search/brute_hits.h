#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "extmem/memory/workspace.h"
#include "support/collection.h"

namespace exsa::test {

struct BruteHit {
  unsigned mismatches = 0;
  std::size_t record = 0;
  std::size_t start = 0;
  bool reverse = false;

  bool operator<(const BruteHit& other) const {
    return std::tie(mismatches, record, start, reverse) <
           std::tie(other.mismatches, other.record, other.start, other.reverse);
  }
};

std::vector<std::string> records_of(const Collection& collection);

/// How many of a query's first and last letters allow no mismatch.
struct ExactEnds {
  std::size_t start = 0;
  std::size_t end = 0;
};

/// Every hit of a DNA query on both strands, in ascending order, by comparing letter with letter.
std::vector<BruteHit> brute_hits(const std::vector<std::string>& records, const std::string& query,
                                 unsigned most_mismatches, bool iupac = false,
                                 ExactEnds exact = {});

/// A piece of the records, which may run across breaks and ends, on either strand, with up to
/// `changes` characters replaced by some of `replacements`.
std::string sample_query(std::mt19937_64& random, const std::string& text, std::size_t length,
                         unsigned changes, std::string_view replacements = "ACGTACGTN");

/// A way to reach an index, none of which may change an answer.
struct Access {
  unsigned threads;
  std::uint64_t buffer_bytes;  ///< Small buffers force sweeps, many windows and spilled hits.
  std::uint64_t max_disk = 0;

  bool sweeps() const { return buffer_bytes != kAllOnes; }
  /// The budget keeps all threads.
  Resources resources() const {
    return {.memory = (48 + 12 * threads) * kMiB, .threads = threads, .max_disk = max_disk};
  }
};
inline constexpr Access kMapped{.threads = 1, .buffer_bytes = kAllOnes};
inline constexpr Access kSwept{.threads = 3, .buffer_bytes = 4 * kKiB};

}  // namespace exsa::test
