#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <span>

#include "extmem/containers/spool.h"

namespace exsa {

/// The genomes that have some k-mers, or those that lack them, whichever are fewer.
struct GenomeSet {
  std::span<const std::uint32_t> genomes;  ///< In ascending order; at most half of all.
  bool is_lacking = false;
  std::uint32_t kmers = 0;
};

/// Counts k-mers by their sets of genomes, which are also known as colour classes. A set is stored
/// once by each thread that meets it, and again if that thread's table has filled up meanwhile.
///
/// I/O: 8 bytes for each stored set, and 4 for each genome in it.
class GenomeSets {
  /// Two numbers of a stored set: its k-mers and its shape, or two of its genomes.
  struct Numbers {
    std::uint64_t first, second;
  };

 public:
  /// One thread's hash table. Nothing is stored on destruction: call `flush`.
  class Table {
   public:
    /// The memory that holds the largest set.
    static std::uint64_t least_memory(std::uint64_t genome_count) { return 4 * genome_count + 64; }

    Table(GenomeSets& sets, MemoryBudget& budget, std::uint64_t memory);

    /// Counts one k-mer.
    void add(std::span<const std::uint32_t> genomes, bool is_lacking);
    void flush();

   private:
    GenomeSets& sets_;
    /// Each set as it will be stored: its k-mers, its shape, and its genomes, padded to be even.
    Buffer<std::uint32_t> entries_;
    Buffer<std::uint32_t> slots_;  ///< Where an entry's genomes start, or zero.
    std::size_t filled_ = 0;
    std::size_t count_ = 0;
  };

  /// One thread's pass over the stored sets. It holds WordSpool::kMemory and the largest set.
  class Reader {
   public:
    Reader(const GenomeSets& sets, MemoryBudget& budget);

    /// Its genomes are valid until the next call.
    std::optional<GenomeSet> next();

   private:
    Spool<Numbers>::Reader numbers_;
    Buffer<std::uint32_t> genomes_;
  };

  GenomeSets(Workspace& workspace, std::uint64_t genome_count)
      : genome_count_(genome_count), stored_(workspace, {32, 32}) {}

  /// Call this once all tables are flushed, and before reading.
  void finish() { stored_.finish(); }
  std::uint64_t size() const { return size_; }

 private:
  std::uint64_t genome_count_;
  std::mutex mutex_;
  Spool<Numbers> stored_;
  std::uint64_t size_ = 0;
};

}  // namespace exsa
