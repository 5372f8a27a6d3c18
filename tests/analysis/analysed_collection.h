#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "exsa/index.h"
#include "index/stored_index.h"
#include "support/collection.h"

namespace exsa::test {

/// One way to read a string off the text. A palindrome has two at each site, one on each strand.
struct Reading {
  Position start;  ///< On the forward strand.
  bool reverse;
  std::uint64_t genome;
  char before;  ///< Zero at a break.
  char after;
};

/// A small collection, its index, and all that brute force knows about it.
class AnalysedCollection {
 public:
  /// Only strings of `least_length` or more are gathered.
  AnalysedCollection(const Collection& collection, const BuildOptions& options,
                     std::size_t least_length = 1);

  /// Every substring, with its readings in order of start and then of strand.
  const std::map<std::string, std::vector<Reading>>& strings() const { return strings_; }
  const std::string& text() const { return text_; }
  const Index& index() const { return index_; }
  const StoredIndex& stored() const { return index_.stored(); }
  bool is_letter(Position position) const;
  /// Where a record starts in the text.
  Position offset_of(std::uint64_t record) const { return record_offsets_.at(record); }

  /// Each call has other threads, up to 16, and other buffers, down to a few bytes.
  Workspace& workspace();

 private:
  void add_readings(Position start, std::uint64_t genome, std::size_t least_length);

  TemporaryDirectory directory_;
  Index index_;
  std::string text_;
  std::vector<Position> record_offsets_;
  std::map<std::string, std::vector<Reading>> strings_;
  std::unique_ptr<Workspace> workspace_;
  unsigned workspaces_made_ = 0;
};

/// Calls `check` for seeded collections of two to five genomes, with one strand and with both, in
/// each alphabet, and with a genome for each record.
void for_each_small_collection(unsigned count,
                               const std::function<void(AnalysedCollection&)>& check);

/// Calls `check` for seeded collections of so many strains, with one strand and with both. They
/// differ by substitutions, breaks, inversions and moves, and their founder has a palindrome.
void for_each_collection_of_strains(unsigned count, std::size_t strains,
                                    const std::function<void(AnalysedCollection&)>& check);

inline const Progress kUnheard = [](double /*done*/) {};

/// The readings' distinct starts.
std::uint64_t count_sites(const std::vector<Reading>& readings);

}  // namespace exsa::test
