#include "extmem/containers/paged_file.h"

#include <algorithm>
#include <utility>

namespace exsa {

PagedFile::PagedFile(DataFile file, MemoryBudget& budget, const Caching& caching)
    : file_(std::move(file)) {
  if (is_mapped()) {
    show(file_.mapping(), 0, file_.size());
    return;
  }
  const std::uint64_t whole = std::bit_ceil(std::max(file_.size(), kPageBytes));
  const std::uint64_t block_bytes = std::min(caching.block_bytes, whole);
  block_bits_ = bits_for(block_bytes) - 1;
  // Readers may look a few bytes into the next page, and only a whole page can be checked.
  slot_bytes_ = block_bytes + kPageBytes;
  const std::uint64_t slot_count = std::clamp<std::uint64_t>(
      caching.bytes / (slot_bytes_ + sizeof(Held)), 1, file_.size() / block_bytes + 1);
  slots_ = Buffer<std::byte>(budget, slot_count * slot_bytes_);
  held_ = Buffer<Held>(budget, slot_count);
}

void PagedFile::show(const std::byte* data, std::uint64_t begin, std::uint64_t length) {
  data_ = data;
  begin_ = begin;
  length_ = block_length_ = length;
}

void PagedFile::turn_to(std::uint64_t offset) {
  if (offset >= file_.size()) file_.throw_damaged(offset);
  if (const DataFile::HeldBytes& held = file_.held(); offset - held.offset < held.bytes.size()) {
    return show(held.bytes.data(), held.offset, held.bytes.size());
  }
  if (const std::byte* mapping = file_.mapping_for(0)) return show(mapping, 0, file_.size());

  const std::uint64_t block = offset >> block_bits_;
  const std::uint64_t begin = block << block_bits_;
  const std::uint64_t block_bytes = slot_bytes_ - kPageBytes;
  // The page behind a single page would double the reading, so it waits until it is needed.
  const bool is_one_page =
      block_bytes == kPageBytes && offset + DataFile::kSlack <= begin + kPageBytes;
  const std::size_t slot = block % held_.size();
  const std::span bytes(&slots_[slot * slot_bytes_], is_one_page ? kPageBytes : slot_bytes_);
  Held& held = held_[slot];
  if (held.block_after != block + 1) {
    // The block before may have this one's first page already.
    const std::size_t before = (slot == 0 ? held_.size() : slot) - 1;
    const bool has_page = held_[before].block_after == block && held_[before].bytes == slot_bytes_;
    if (has_page)
      std::copy_n(&slots_[before * slot_bytes_ + block_bytes], kPageBytes, bytes.begin());
    held = {block + 1, has_page ? kPageBytes : 0};
  }
  if (held.bytes < bytes.size()) {
    length_ = 0;
    const std::span missing = bytes.subspan(held.bytes);
    const std::span unread = missing.subspan(file_.read_pages(begin + held.bytes, missing));
    std::fill_n(unread.begin(), std::min(unread.size(), DataFile::kSlack), std::byte{0});
    held.bytes = bytes.size();
  }
  show(bytes.data(), begin, std::min(block_bytes, file_.size() - begin));
  length_ = std::min(length_, held.bytes - DataFile::kSlack + 1);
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
