#include "extmem/containers/scratch_stream.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace exsa {

ScratchStream::ScratchStream(Workspace& workspace, std::uint64_t block_bytes)
    : file_(std::make_shared<ScratchFile>(workspace.scratch())),
      block_(workspace.memory(),
             std::bit_floor(std::max(kPageBytes, workspace.buffer_bytes(block_bytes)))) {}

inline std::span<std::byte> ScratchStream::hold(std::uint64_t offset, bool needs_content) {
  const std::uint64_t start = offset & ~(block_.size() - 1);
  if (start != held_) {
    flush();
    held_ = kAllOnes;
    if (needs_content) file_->read(start, block_.bytes());
    held_ = start;
  }
  return block_.bytes().subspan(offset - start);
}

void ScratchStream::write(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const std::span room = hold(size_, (size_ & (block_.size() - 1)) != 0);
    const std::size_t count = std::min(bytes.size(), room.size());
    std::copy_n(bytes.begin(), count, room.begin());
    is_dirty_ = true;
    size_ += count;
    bytes = bytes.subspan(count);
  }
}

void ScratchStream::flush() {
  if (!is_dirty_) return;
  has_written_ = true;
  file_->write(held_, block_.bytes());
  is_dirty_ = false;
}

void ScratchStream::clear() {
  if (std::exchange(has_written_, false)) file_->clear();
  held_ = kAllOnes;
  is_dirty_ = false;
  size_ = next_ = kept_from_ = 0;
}

void ScratchStream::read(std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    const std::span held = hold(next_, true);
    const std::size_t count = std::min(bytes.size(), held.size());
    std::copy_n(held.begin(), count, bytes.begin());
    next_ += count;
    bytes = bytes.subspan(count);
  }
}

void ScratchStream::drop() {
  kept_from_ = next_;
  file_->release_before(round_down(next_, block_.size()));
}

void ScratchStream::seek(const Bookmark& place) {
  if (place.file != file_) clear();
  file_ = place.file;
  next_ = place.offset;
}

}  // namespace exsa
