#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "index/stored_index.h"

namespace exsa {

/// Cuts a text into windows of equal length that can each be held in memory with their breaks.
class TextWindows {
 public:
  /// A window has at least one tile of the break directory, even if that takes over `memory`.
  TextWindows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory);

  std::size_t count() const { return divide_up(text_length_, length_); }
  Span operator[](std::size_t window) const {
    return {window * length_, std::min(text_length_, (window + 1) * length_)};
  }
  std::size_t number_of(Position position) const { return position / length_; }
  /// The most that any window takes.
  std::uint64_t memory() const { return memory_; }
  /// Reads a window into `room`, and returns a copy of the index whose readers find it there.
  StoredIndex load(std::size_t window, std::span<std::byte> room) const;
  /// Whether that costs less than single pages for so many positions in it.
  bool pays_for(std::uint64_t positions) const {
    return positions * kPageBytes * kPagedCost >= memory_;
  }

 private:
  struct FileRange {
    Part part;
    Span bytes;
  };
  std::array<FileRange, 3> file_ranges_of(Span window, PagedFile& break_directory) const;
  PagedFile open_break_directory() const;
  std::uint64_t largest_window_bytes() const;

  const StoredIndex& index_;
  MemoryBudget& budget_;
  std::uint64_t text_length_;
  std::uint64_t length_;
  std::uint64_t memory_ = 0;
};

}  // namespace exsa
