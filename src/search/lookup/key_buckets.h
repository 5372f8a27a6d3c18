#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "extmem/distribute/buckets.h"
#include "index/access/index_access.h"
#include "search/lookup/lookup.h"

namespace exsa {

/// Sorts look-ups by the first letters of their keys: they are dealt to buckets on the scratch
/// disks, each for an even share of the suffix array, and a bucket is sorted in memory. One that
/// does not fit is sorted in pieces, each of which passes over that bucket's share of the index.
///
/// I/O:    The look-ups written and read once.
/// Memory: At most `memory` for each Writer, and what each Reader is given.
class KeyBuckets {
 public:
  /// One thread's way in.
  class Writer {
   public:
    explicit Writer(KeyBuckets& buckets);

    void push(const Lookup& lookup);
    void finish();

   private:
    KeyBuckets& buckets_;
    BucketWriter writer_;
    std::vector<std::uint16_t> words_in_page_;
    std::uint64_t lookup_count_ = 0;
    std::uint64_t short_keys_ = 0;
    std::uint64_t settled_by_table_ = 0;
  };

  /// One thread's way out.
  class Reader {
   public:
    Reader(KeyBuckets& buckets, std::uint64_t memory);

    /// Visits a bucket's look-ups in order, at most `group` at a time, and frees its disk space.
    void read(std::size_t bucket, std::size_t group,
              const std::function<void(std::span<Lookup>)>& visit);

   private:
    std::span<const std::uint64_t> sort(std::span<const std::uint64_t> words);

    KeyBuckets& buckets_;
    MemoryLease group_lease_;
    std::vector<Lookup> group_;
    Buffer<std::uint64_t> words_;
    Buffer<std::uint64_t> order_;
  };

  /// `memory` is that of one thread, while it writes and while it reads.
  KeyBuckets(IndexAccess& access, const LookupRules& rules, std::uint64_t memory);

  std::size_t count() const { return buckets_.count(); }
  std::uint64_t lookup_count() const { return lookup_count_; }
  /// Whether the prefix table covers every key.
  bool has_only_short_keys() const { return short_keys_ == lookup_count_; }
  /// The look-ups that are not counts of keys which the prefix table covers.
  std::uint64_t reads_of_suffix_array() const { return lookup_count_ - settled_by_table_; }

 private:
  /// The first 64 bits of the key, padded with zeros.
  std::uint64_t first_bits(const Lookup& lookup) const;

  Workspace& workspace_;
  unsigned letter_bits_;
  std::uint64_t prefix_bits_;
  std::uint64_t writer_memory_;
  Buckets buckets_;
  unsigned choice_bits_;
  std::vector<std::uint16_t> bucket_of_;  ///< For each value of a key's first `choice_bits_`.
  std::atomic<std::uint64_t> lookup_count_ = 0;
  std::atomic<std::uint64_t> short_keys_ = 0;
  std::atomic<std::uint64_t> settled_by_table_ = 0;
};

}  // namespace exsa
