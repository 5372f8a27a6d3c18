#include "extmem/paged_file.h"

#include <algorithm>
#include <utility>

namespace exsa {

PagedFile::PagedFile(DataFile file, MemoryBudget& budget, const Caching& caching)
    : file_(std::move(file)) {
  if (file_.mapping() != nullptr) {
    data_ = file_.mapping();
    length_ = file_.size();
    return;
  }
  const std::uint64_t whole = std::bit_ceil(std::max(file_.size(), kPageBytes));
  const std::uint64_t block_bytes = std::min(caching.block_bytes, whole);
  block_bits_ = bits_for(block_bytes) - 1;
  // Readers may look a few bytes into the next page, and only a whole page can be checked.
  slot_bytes_ = block_bytes + kPageBytes;
  const std::uint64_t slot_count = std::clamp<std::uint64_t>(
      caching.bytes / (slot_bytes_ + sizeof(std::uint64_t)), 1, file_.size() / block_bytes + 1);
  slots_ = Buffer<std::byte>(budget, slot_count * slot_bytes_);
  held_blocks_ = Buffer<std::uint64_t>(budget, slot_count);
}

void PagedFile::turn_to(std::uint64_t offset) {
  if (offset >= file_.size()) file_.throw_damaged(offset);
  if (const DataFile::Stretch& held = file_.held(); offset - held.offset < held.bytes.size()) {
    data_ = held.bytes.data();
    begin_ = held.offset;
    length_ = held.bytes.size();
    return;
  }
  const std::uint64_t block = offset >> block_bits_;
  const std::size_t slot = block % held_blocks_.size();
  const std::span bytes(&slots_[slot * slot_bytes_], slot_bytes_);
  if (held_blocks_[slot] != block + 1) {
    held_blocks_[slot] = 0;
    length_ = 0;
    const auto unread = bytes.subspan(file_.read_pages(block << block_bits_, bytes));
    std::fill_n(unread.begin(), std::min(unread.size(), DataFile::kSlack), std::byte{0});
    held_blocks_[slot] = block + 1;
  }
  data_ = bytes.data();
  begin_ = block << block_bits_;
  length_ = std::min(std::uint64_t{1} << block_bits_, file_.size() - begin_);
}

void PagedFile::copy(std::uint64_t offset, std::span<std::byte> bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const std::span piece = from(offset + done);
    const std::size_t count = std::min(piece.size(), bytes.size() - done);
    std::copy_n(piece.begin(), count, &bytes[done]);
    done += count;
  }
}

}  // namespace exsa
