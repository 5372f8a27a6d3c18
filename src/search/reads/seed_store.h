#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "extmem/buckets.h"
#include "search/reads/seed_plan.h"

namespace exsa {

/// Seeds on the scratch disks, each with a copy of its probe, in buckets by their first letters.
class SeedStore {
 public:
  static constexpr std::size_t kBuckets = 256;
  /// A seed of a probe this long still fits in a page.
  static constexpr std::uint64_t kLongestProbe = 4095;

  explicit SeedStore(Workspace& workspace) : buckets_(workspace, kBuckets) {}

  /// One thread's way in.
  class Writer {
   public:
    Writer(SeedStore& store, std::uint64_t memory) : writer_(store.buckets_, memory) {}

    /// Returns the bytes that the seed takes.
    std::uint64_t push(const Seed& seed, std::uint32_t query);
    void finish() { writer_.finish(); }

   private:
    BucketWriter writer_;
    std::array<std::uint64_t, kBuckets> words_in_page_{};
  };

  /// One thread's way out. It sorts as much of a bucket as fits in `memory` at a time.
  class Reader {
   public:
    using Visitor = std::function<void(std::span<const Seed>, std::span<const std::uint32_t>)>;

    Reader(SeedStore& store, unsigned letter_bits, MemoryBudget& budget, std::uint64_t memory);

    /// Visits the seeds and their queries, `group` at a time. The bucket stays as it is.
    void read(std::size_t bucket, std::size_t group, const Visitor& visit);

   private:
    std::span<const std::uint64_t> sort(std::span<const std::uint64_t> words);
    Seed seed_at(std::size_t word) const;

    Buckets& buckets_;
    std::uint8_t letter_bits_;
    Buffer<std::uint64_t> words_;
    Buffer<std::uint64_t> order_;
    std::vector<Seed> seeds_;
    std::vector<std::uint32_t> queries_;
  };

 private:
  Buckets buckets_;
};

}  // namespace exsa
