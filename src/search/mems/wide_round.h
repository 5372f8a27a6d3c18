#pragma once

#include <cstdint>
#include <span>

#include "search/mems/sweeper.h"

namespace exsa {

/// A round of search in which each probe takes many pivots at once. When neither the suffix array
/// nor the text is in memory, reading them costs far more than comparing, and this saves most
/// rounds.
///
/// I/O: One sweep of each of the two files.
class WideRound {
 public:
  /// Probes of more letters would spend too long on pivots that a binary search never meets.
  static constexpr std::uint64_t kLongestProbe = 4096;
  static constexpr std::uint64_t kPivotsPerProbe = 8;
  static constexpr std::uint64_t kBytesPerProbe = kPivotsPerProbe * 24 + 8;

  WideRound(std::size_t most_probes, Sweeper& sweeper, MemoryBudget& budget);

  /// Moves on the probes that `keys` name, in order of rank. All must wait for the suffix array.
  void run(std::span<Probe> probes, std::span<const std::uint64_t> keys);

 private:
  struct Pivot {
    std::uint64_t rank : 41;  ///< All ones if there are too few visible suffixes to fill it.
    std::uint64_t shared : 22;
    std::uint64_t suffix_is_less : 1;
    std::uint64_t key;  ///< The ReadKey of its position and its probe.
  };

  void allot_pivots(std::span<const Probe> probes, std::span<const std::uint64_t> keys);
  std::span<Pivot> pivots_of(std::size_t place) const;
  void pick_pivots(std::span<const Probe> probes, std::span<const std::uint64_t> keys);
  void compare_pivots(std::span<const Probe> probes, std::size_t count);
  static void bisect(Probe& probe, std::span<const Pivot> pivots, const Prober& prober);

  Sweeper& sweeper_;
  Buffer<std::uint32_t> starts_;  ///< Where the pivots of each key begin.
  Buffer<Pivot> pivots_;
  Buffer<std::uint64_t> text_keys_;
};

}  // namespace exsa
