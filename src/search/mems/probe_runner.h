#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "search/mems/sweeper.h"
#include "search/mems/wide_round.h"

namespace exsa {

/// Runs batches of probes. Those on a mapped index overlap their cache misses. Otherwise a batch
/// goes in rounds, each of which sorts the probes by what they read next and sweeps one file.
///
/// I/O:    With the text mapped, about one sweep of the prefix table and the suffix array for a
///         batch; without, a few WideRounds. A sweep skips the blocks that no probe needs.
/// Memory: What `reserve` is given, and that of a Sweeper.
class ProbeRunner {
 public:
  /// Takes ReadKeys, each of a position in the reference and the probe whose letters occur there.
  using Visitor = std::function<void(std::span<const std::uint64_t> keys, TextReader& text)>;

  /// For `shortest`, see Prober.
  ProbeRunner(const Reference& reference, const PackedText& query, std::uint64_t shortest,
              unsigned threads, Workspace& workspace);

  /// Makes room for as many probes as `memory` holds, if the caller too needs `own_bytes` for each.
  std::span<Probe> reserve(std::uint64_t memory, std::uint64_t own_bytes);
  /// Takes the first `count` probes to their end.
  void run(std::size_t count);
  /// Shows the occurrences within the ranks of the first `count` probes, from several threads. If
  /// the text is not mapped, each call has them in its order. It takes half the memory that is
  /// left.
  void locate(std::size_t count, const Visitor& visit);

 private:
  bool try_wide_round(std::span<Probe> probes);
  /// Returns whether any probe was waiting for this file.
  bool sweep(std::span<Probe> probes, Part part);
  bool can_go_on(const Probe& probe, Part swept) const;
  /// Lays the ranges of the first `count` probes end to end in rank order. Returns their total
  /// size.
  std::uint64_t line_up_ranges(std::size_t count);
  /// Lists the occurrences in one part of that line, and returns their number.
  std::size_t gather(Span share, std::size_t count, VisibleSuffixes& suffixes,
                     std::uint64_t* keys) const;

  const Reference& reference_;
  Workspace& workspace_;
  Sweeper sweeper_;
  std::optional<WideRound> wide_round_;
  Buffer<Probe> probes_;
  Buffer<std::uint64_t> keys_;
  Buffer<std::uint64_t> starts_;  ///< Of each key's range in the line.
};

}  // namespace exsa
