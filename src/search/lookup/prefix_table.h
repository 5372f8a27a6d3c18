#pragma once

#include <cstdint>

#include "index/stored_index.h"

namespace exsa {

/// One thread's access to the table that gives the ranks for the first bits of a pattern. A *slot*
/// is one value of those bits. It also has the shorter suffixes that read so when padded with
/// zeros.
class PrefixTable {
 public:
  PrefixTable(const StoredIndex& index, MemoryBudget& budget, const Caching& caching)
      : letter_bits_(index.codes().bits()),
        bits_(static_cast<unsigned>(index.shape().prefix_bits)),
        entries_(index.prefix_table(budget, caching)) {}

  /// How many letters fit whole into a slot's bits.
  std::uint64_t letters() const { return bits_ / letter_bits_; }
  /// Whether all the letters of a pattern fit.
  bool covers(std::uint64_t length) const { return length * letter_bits_ <= bits_; }
  /// The slots of the suffixes that start with the first `length` letters of `word`.
  Span slots(std::uint64_t word, std::uint64_t length) const {
    const std::uint64_t known = high_bits(length * letter_bits_);
    return {(word & known) >> (64 - bits_), ((word | ~known) >> (64 - bits_)) + 1};
  }
  Span ranks(Span slots) { return {entries_[slots.begin], entries_[slots.end]}; }
  Rank first_rank(std::uint64_t slot) { return entries_[slot]; }
  void prefetch(std::uint64_t slot) const { entries_.prefetch(slot); }

 private:
  unsigned letter_bits_;
  unsigned bits_;
  IntegerReader entries_;
};

}  // namespace exsa
