#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "extmem/buckets.h"

namespace exsa {

struct QueryView {
  std::string_view name;
  std::string_view sequence;   ///< Folded by LetterCodes::fold.
  std::string_view qualities;  ///< As long as the sequence, or empty.
};

/// Consecutive reads or patterns, which one thread answers together.
class ReadBatch {
 public:
  static constexpr unsigned kCountBits = 12;
  /// A batch takes no more queries once it has this many bytes.
  static constexpr std::uint64_t kFullBytes = 256 * kKiB;

  void clear();
  void add(const QueryView& query);

  std::size_t size() const { return entries_.size(); }
  QueryView operator[](std::size_t query) const;
  std::uint64_t bytes() const { return text_.size(); }
  /// There is room for two more queries otherwise.
  bool is_full(std::uint64_t full_bytes) const {
    return bytes() >= full_bytes || size() + 2 > std::size_t{1} << kCountBits;
  }
  /// The letters of its longest query.
  std::uint64_t longest() const;

  /// Appends the batch to bucket 0, or takes it from there.
  void save(BucketWriter& writer) const;
  struct Cell;
  void load(BucketReader<Cell>& reader);

 private:
  struct Entry {
    std::uint64_t name;
    std::uint64_t sequence;
    std::uint64_t qualities;
    std::uint64_t end;
  };

  std::string text_;
  std::vector<Entry> entries_;
};

struct ReadBatch::Cell {
  std::array<char, 256> bytes;
};

}  // namespace exsa
