#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>

#include "search/mems/probe.h"
#include "util/tasks.h"

namespace exsa {

/// A place in a file above the number of whatever wants to read it, so that sorting orders reads.
struct ReadKey {
  static constexpr unsigned kNumberBits = 23;

  static std::uint64_t of(std::uint64_t place, std::size_t number) {
    return place << kNumberBits | number;
  }
  static std::uint64_t place(std::uint64_t key) { return key >> kNumberBits; }
  static std::size_t number(std::uint64_t key) { return key & low_bits(kNumberBits); }
};

/// Shares out work among threads, each with a Prober whose caches suit that work.
///
/// Memory: Under 2 MiB for each thread; none for files that are mapped.
class Sweeper {
 public:
  /// How much to read at a time.
  enum class Grain { pages, blocks, long_stretches };

  /// For `shortest`, see Prober.
  Sweeper(const Reference& reference, const PackedText& query, std::uint64_t shortest,
          unsigned threads, MemoryBudget& budget);

  static Caching caching(Grain grain);

  unsigned threads() const { return threads_; }
  /// For `reads` ascending reads of a file: blocks if they lie close together.
  Grain grain_for(Part part, std::uint64_t reads) const;
  /// The same for sorted keys, which may lie in a small part of the file.
  Grain grain_for(Part part, std::span<const std::uint64_t> keys) const;

  void run(std::uint64_t tasks, Grain grain,
           const std::function<void(Prober&, TaskQueue&)>& worker);
  /// Cuts the numbers below `count` into ascending slices.
  void for_each_slice(std::size_t count, Grain grain,
                      const std::function<void(Prober&, Span)>& visit);

 private:
  const Reference& reference_;
  unsigned threads_;
  std::deque<Prober> probers_;  ///< For each grain, one for each thread.
};

}  // namespace exsa
