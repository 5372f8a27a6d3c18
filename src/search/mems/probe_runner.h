#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>

#include "search/mems/probe.h"
#include "util/tasks.h"

namespace exsa {

/// Runs batches of probes. Those on a mapped index overlap their cache misses. Otherwise a batch
/// goes in rounds, each of which sorts the probes by what they read next and sweeps one file.
///
/// I/O:    With the text mapped, about one sweep of the prefix table and the suffix array for a
///         batch; without, one of the suffix array and one of the text for each halving. A sweep
///         skips the blocks that no probe needs.
/// Memory: kBytesPerProbe for each probe, and about 1.3 MiB for each thread.
class ProbeRunner {
 public:
  static constexpr unsigned kProbeBits = 23;
  static constexpr std::uint64_t kBytesPerProbe = sizeof(Probe) + sizeof(std::uint64_t);

  /// A place in the reference where the letters of one of the probes occur.
  struct Occurrence {
    std::uint64_t packed;

    Position position() const { return packed >> kProbeBits; }
    std::size_t probe() const { return packed & low_bits(kProbeBits); }
  };
  using Visitor = std::function<void(std::span<const Occurrence>, TextReader& text)>;

  /// For `shortest`, see Prober.
  ProbeRunner(const Reference& reference, const PackedText& query, std::uint64_t shortest,
              unsigned threads, Workspace& workspace);

  /// Makes room for as many probes as `memory` holds, if the caller too needs `own_bytes` for each.
  std::span<Probe> reserve(std::uint64_t memory, std::uint64_t own_bytes);
  /// Takes the first `count` probes to their end.
  void run(std::size_t count);
  /// Shows the occurrences within the ranks of the first `count` probes, from several threads. If
  /// the text is not mapped, each call has them in its order.
  void locate(std::size_t count, const Visitor& visit);

 private:
  using Worker = std::function<void(Prober&, TaskQueue&)>;

  /// Runs tasks with readers that suit `reads` ascending reads of `part`.
  void share_out(std::uint64_t tasks, Part part, std::uint64_t reads, const Worker& worker);
  /// Returns whether any probe was waiting for this file.
  bool sweep(std::span<Probe> probes, Part part);
  bool can_go_on(const Probe& probe, Part swept) const;

  const Reference& reference_;
  Workspace& workspace_;
  unsigned threads_;
  std::deque<Prober> by_page_;
  std::deque<Prober> by_block_;
  Buffer<Probe> probes_;
  Buffer<std::uint64_t> order_;
};

}  // namespace exsa
