#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "analysis/kmers/flank_shape.h"
#include "extmem/containers/scratch_stream.h"
#include "text/packed_text.h"

namespace exsa {

/// Merges the copies of a seed that have equal flanks, as most in a satellite do, into *groups*. A
/// group has the words of one copy, but its first word is a handle for the positions of all. So
/// a copy is also a group of one.
///
/// Copies are merged one buffer at a time. They come in the order of their right flanks, so equal
/// ones mostly meet in a buffer; where they do not, they only make more groups.
///
/// I/O:    Eight bytes for each copy in a group of two or more, if those pass 32 KiB for a seed.
/// Memory: `memory` bytes.
class CopyGroups {
 public:
  static constexpr std::uint64_t kLeastMemory = 256 * kKiB;
  static constexpr std::uint64_t kLargestMemory = 64 * kMiB;

  /// It may change the words.
  using Receiver = std::function<void(std::span<std::uint64_t> group)>;

  CopyGroups(const FlankShape& shape, Workspace& workspace, std::uint64_t memory, Receiver receive);

  void add(std::span<const std::uint64_t> copy);
  /// Gives the receiver the groups that it has not had yet.
  void flush();
  /// Forgets the positions, before the next seed.
  void clear();

  static std::uint64_t size_of(std::uint64_t handle) { return (handle >> kPlaceBits) + 1; }

  template <class Visitor>
  void for_each_position(std::uint64_t handle, Visitor&& visit) {
    if (size_of(handle) == 1) return visit(Position{handle});
    positions_.seek((handle & low_bits(kPlaceBits)) * sizeof(std::uint64_t));
    for (std::uint64_t left = size_of(handle); left > 0; --left) {
      std::uint64_t position = 0;
      positions_.read(std::as_writable_bytes(std::span(&position, 1)));
      visit(Position{position});
    }
  }

 private:
  /// The low bits of a handle are the position of a lone copy, or a group's place in `positions_`.
  /// The high bits count its further copies.
  static constexpr unsigned kPlaceBits = bits_for(kMostPositions - 1);

  std::span<std::uint64_t> copy_at(std::size_t number) const {
    return {&copies_[number * shape_.copy_words()], shape_.copy_words()};
  }
  void clear_beyond_flanks(std::span<std::uint64_t> copy) const;
  void merge(std::span<const std::uint32_t> equal_copies);

  FlankShape shape_;
  Receiver receive_;
  ScratchStream positions_;
  Buffer<std::uint32_t> order_;
  Buffer<std::uint64_t> copies_;
  std::size_t count_ = 0;
};

}  // namespace exsa
