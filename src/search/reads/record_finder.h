#pragma once

#include <cstdint>
#include <string>

#include "index/catalog.h"

namespace exsa {

/// One thread's way from scattered positions on the forward strand to their records. It remembers
/// the first steps of the binary search, so that even among millions of records a look-up reads
/// one block of the table.
///
/// Memory: `memory` bytes.
class RecordFinder {
 public:
  struct Found {
    std::uint64_t number = 0;
    Span positions;
  };

  RecordFinder(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory);

  Found at(Position position) {
    if (!last_.positions.contains(position)) search(position);
    return last_;
  }
  std::uint64_t length(std::uint64_t record) { return catalog_.record(record).size(); }
  std::uint64_t genome_of(std::uint64_t record) { return catalog_.genome_of(record); }
  /// As output prints it. It is valid until the next call.
  const std::string& name(std::uint64_t record);
  std::string one_word_name(std::uint64_t record) { return catalog_.one_word_name(record); }

 private:
  void search(Position position);

  std::uint64_t record_count_;
  Catalog catalog_;
  /// The search's tree, level by level: where the record of each step starts, or zero if unknown.
  Buffer<Position> known_starts_;
  Found last_;
  std::uint64_t named_record_ = kAllOnes;
  std::string name_;
};

}  // namespace exsa
