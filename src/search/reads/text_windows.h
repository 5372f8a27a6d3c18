#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "index/catalog.h"
#include "index/stored_index.h"

namespace exsa {

/// Cuts a text into as few stretches as can each be held in memory with their breaks.
class TextWindows {
 public:
  /// A window has at least one cell of the break directory, even if that takes over `memory`.
  TextWindows(const StoredIndex& index, MemoryBudget& budget, std::uint64_t memory);

  const std::vector<Span>& windows() const { return windows_; }
  /// The most that any window takes.
  std::uint64_t memory() const { return memory_; }
  /// Reads a window into `room`, and returns a copy of the index whose readers find it there.
  StoredIndex load(Span window, std::span<std::byte> room);

 private:
  struct Stretch {
    Part part;
    Span bytes;
  };
  std::array<Stretch, 3> stretches_of(Span window);
  std::uint64_t bytes_of(Span window);

  const StoredIndex& index_;
  PagedFile break_directory_;
  std::vector<Span> windows_;
  std::uint64_t memory_ = 0;
};

}  // namespace exsa
