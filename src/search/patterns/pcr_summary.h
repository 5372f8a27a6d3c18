#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <string>

#include "search/batches/read_batch.h"
#include "util/bits.h"
#include "util/monitor.h"

namespace exsa {

/// What the search found of a pair that gave no product.
struct FailedPair {
  std::array<std::uint64_t, 2> sites{};       ///< Of the forward and the reverse primer.
  std::uint64_t shortest_product = kAllOnes;  ///< Of those that are too long.
};

/// Says why pairs gave no product: for the first hundred, and as a count for the rest.
class PcrSummary {
 public:
  /// Threads may add pairs at once, and in any order.
  void add(std::span<const QueryView> primers, const FailedPair& failure);
  /// Gives notices, unless every pair had a product.
  void report(std::uint64_t pair_count, Monitor& monitor) const;

 private:
  std::mutex mutex_;
  std::uint64_t failed_pairs_ = 0;
  std::map<std::uint64_t, std::string> reasons_;  ///< By the pair's place.
};

}  // namespace exsa
