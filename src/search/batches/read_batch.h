#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "util/bits.h"

namespace exsa {

struct QueryView {
  std::string_view name;
  std::string_view sequence;   ///< Folded by LetterCodes::fold.
  std::string_view qualities;  ///< As long as the sequence, or empty.
  std::string_view tags;       ///< For the output, packed as io/sequence/sam_tags.h says.
  unsigned flags = 0;          ///< The bits of SamFlag that pass to the output.
  bool mate_follows = false;   ///< It is a first mate, and the batch's next query is the second.
  /// A pattern's place among all. A batch keeps that of its first query, and counts on from there.
  std::uint64_t number = 0;
};

/// Consecutive reads or patterns, which one thread answers together.
class ReadBatch {
 public:
  static constexpr unsigned kCountBits = 12;
  /// A batch takes no more queries once it has this many bytes.
  static constexpr std::uint64_t kFullBytes = 256 * kKiB;

  void clear();
  void add(const QueryView& query);
  /// For queries that take far more work than their bytes suggest, counted in checks of a
  /// candidate. It helps to fill the batch, and is not saved.
  void add_cost(std::uint64_t cost) { cost_ += cost; }
  /// Makes the batch full, for a job that must choose where batches end, and notes their lane.
  void close(std::uint64_t lane) {
    is_closed_ = true;
    lane_ = lane;
  }
  /// Replaces the sequence of a query of DNA by its reverse complement.
  void turn(std::size_t query);

  std::size_t size() const { return entries_.size(); }
  QueryView operator[](std::size_t query) const;
  std::uint64_t bytes() const { return text_.size(); }
  std::uint64_t cost() const { return cost_; }
  bool is_closed() const { return is_closed_; }
  std::uint64_t lane() const { return lane_; }
  /// There is room for two more queries otherwise.
  bool is_full(std::uint64_t full_bytes) const {
    return is_closed_ || bytes() + cost_ / kCostPerByte >= full_bytes ||
           size() + 2 > std::size_t{1} << kCountBits;
  }
  /// The letters of its longest query, with each byte of tags counted as one.
  std::uint64_t longest() const;

  /// Of all its queries.
  std::uint64_t letters() const;

  using Sink = std::function<void(std::span<const std::byte>)>;
  using Source = std::function<void(std::span<std::byte>)>;
  /// Gives its bytes in pieces: what a search needs to one sink, and the names, qualities and tags
  /// to another.
  void save(const Sink& sequences, const Sink& rest) const;
  /// Fills the same pieces again. If `rest` is empty, only the sequences mean anything.
  void load(const Source& sequences, const Source& rest);

 private:
  /// A full batch then has some ten guides, which evens out how long threads wait for each other.
  static constexpr std::uint64_t kCostPerByte = 8;

  /// A query's name, sequence, qualities and tags follow each other in `text_`.
  struct Entry {
    std::uint64_t begin;
    std::uint64_t name_bytes;
    std::uint64_t letters;
    std::uint32_t tag_bytes;
    std::uint16_t flags;
    bool has_qualities;
    bool mate_follows;
  };

  std::string text_;
  std::vector<Entry> entries_;
  std::uint64_t first_number_ = 0;
  std::uint64_t cost_ = 0;
  std::uint64_t lane_ = 0;
  bool is_closed_ = false;
};

}  // namespace exsa
