#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "extmem/memory/workspace.h"

namespace exsa {

/// Bytes that are appended and read in pieces of any size.
///
/// A Spool does the same for items of one size, on STXXL's vector. This one can also seek, takes
/// as little as a page, and measures no slower (docs/performance.md).
///
/// I/O:    Whole blocks, and none at all while the stream fits in one.
/// Memory: One block.
class ScratchStream {
 public:
  /// The block has a power of two of pages, and takes no more than `block_bytes` if one page fits.
  ScratchStream(Workspace& workspace, std::uint64_t block_bytes);

  void write(std::span<const std::byte> bytes);
  /// Puts all that is written on the disks.
  void flush();
  /// The bytes written since the last `clear`.
  std::uint64_t size() const { return size_; }
  void clear();

  void read(std::span<std::byte> bytes);
  /// Makes reading go on from this offset.
  void seek(std::uint64_t offset) { next_ = offset; }
  /// Frees the space of what has been read.
  void drop();
  /// Goes back to the first byte that is not dropped.
  void rewind() { next_ = kept_from_; }

  /// A place in a stream. It keeps the bytes alive.
  struct Bookmark {
    std::shared_ptr<ScratchFile> file;
    std::uint64_t offset = 0;
  };
  /// Where the next write goes.
  Bookmark bookmark() const { return {file_, size_}; }
  /// Makes reading go on there. That stream must be flushed, and have the same block size. So
  /// threads can write streams of their own, and then read each other's side by side.
  void seek(const Bookmark& place);

 private:
  /// The rest of the block from `offset` on.
  std::span<std::byte> hold(std::uint64_t offset, bool needs_content);

  std::shared_ptr<ScratchFile> file_;
  Buffer<std::byte> block_;
  std::uint64_t held_ = kAllOnes;  ///< Where the block in memory starts.
  bool is_dirty_ = false;
  bool has_written_ = false;
  std::uint64_t size_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t kept_from_ = 0;
};

}  // namespace exsa
