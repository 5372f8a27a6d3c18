#include "io/file/data_file.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <xxhash.h>
// This header redirects XXH3 to the widest vector code that the processor runs.
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <mutex>
#include <utility>

#include "util/bits.h"
#include "util/rebuild_advice.h"
#include "util/signals.h"
#include "util/tasks.h"

namespace exsa {

struct DataFile::Mapping {
  unsigned threads = 1;
  std::atomic<std::uint64_t> bytes_read = 0;
  std::mutex mutex;
  std::shared_ptr<const std::byte> owner;
  std::atomic<const std::byte*> content = nullptr;
};

std::uint64_t checksum(std::span<const std::byte> bytes, std::uint64_t seed) {
  // XXH3 derives a whole secret from a seed on each call, so the seed is mixed in afterwards.
  return XXH3_64bits(bytes.data(), bytes.size()) + seed;
}

DataFile::DataFile(const std::filesystem::path& path) : DataFile(path, {}) {}

DataFile::DataFile(const std::filesystem::path& path, Checksums checksums)
    : file_(std::make_shared<File>(File::open(path))),
      size_(file_->size()),
      checksums_(std::move(checksums)) {}

DataFile::DataFile(std::shared_ptr<const File> file)
    : file_(std::move(file)), size_(file_->size()) {}

std::size_t DataFile::read_pages(std::uint64_t offset, std::span<std::byte> pages) const {
  const auto stored = pages.first(std::min(pages.size(), subtract_or_zero(size_, offset)));
  file_->read(offset, stored);
  if (meter_) *meter_ += stored.size();
  if (mapping_) mapping_->bytes_read += stored.size();
  check_pages(offset, stored);
  return stored.size();
}

void DataFile::check_pages(std::uint64_t offset, std::span<const std::byte> bytes) const {
  if (!checksums_.file) return;
  std::array<std::uint64_t, 512> expected;
  while (!bytes.empty()) {
    const std::span batch =
        std::span(expected).first(std::min(expected.size(), divide_up(bytes.size(), kPageBytes)));
    checksums_.file->read(checksums_.offset + offset / kPageBytes * sizeof(std::uint64_t),
                          std::as_writable_bytes(batch));
    for (const std::uint64_t sum : batch) {
      const auto page = bytes.first(std::min(bytes.size(), kPageBytes));
      if (checksum(page, offset / kPageBytes) != sum) {
        throw IndexError(fmt::format("{}: the page at byte {} does not match its entry in {}; {}",
                                     path().string(), offset, checksums_.file->path().string(),
                                     rebuild_advice()));
      }
      bytes = bytes.subspan(page.size());
      offset += kPageBytes;
    }
  }
}

void DataFile::map(unsigned threads) {
  allow_mapping(threads);
  mapping_for(size_);
}

void DataFile::allow_mapping(unsigned threads) {
  if (mapping_) return;
  mapping_ = std::make_shared<Mapping>();
  mapping_->threads = threads;
}

const std::byte* DataFile::mapping() const { return mapping_ ? mapping_->content.load() : nullptr; }

const std::byte* DataFile::mapping_for(std::uint64_t bytes) const {
  if (!mapping_ || mapping_->bytes_read + bytes < size_ / kPagedCost) return mapping();
  const std::lock_guard lock(mapping_->mutex);
  if (!mapping_->owner) mapping_->content = (mapping_->owner = make_mapping()).get();
  return mapping_->content;
}

std::shared_ptr<const std::byte> DataFile::make_mapping() const {
  // The file goes over a slightly longer run of zero pages, which provides the slack.
  const std::size_t length = size_ + kSlack;
  void* address = ::mmap(nullptr, length, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (address == MAP_FAILED) throw_io_error("map", path(), errno);
  const std::span whole(static_cast<const std::byte*>(address), length);
  auto note = std::make_shared<SignalNote>(SignalNote::explain_fault(
      whole,
      fmt::format("{}: the file was cut short or became unreadable during the query; leave an "
                  "index unchanged while it is in use, and repeat the query",
                  path().string())));
  std::shared_ptr<const std::byte> mapping(whole.data(), [=](const std::byte*) mutable {
    note.reset();
    ::munmap(address, length);
  });
  if (size_ > 0 && ::mmap(address, size_, PROT_READ, MAP_SHARED | MAP_FIXED, file_->descriptor(),
                          0) == MAP_FAILED) {
    throw_io_error("map", path(), errno);
  }

  constexpr std::uint64_t kSlice = 16 * kMiB;
  run_tasks(mapping_->threads, divide_up(size_, kSlice), [&](TaskQueue& slices) {
    while (const auto slice = slices.next()) {
      const std::uint64_t offset = *slice * kSlice;
      check_pages(offset, {mapping.get() + offset, std::min(kSlice, size_ - offset)});
    }
  });
  return mapping;
}

std::uint64_t DataFile::bytes_to_hold(std::uint64_t begin, std::uint64_t end) {
  return round_up(end + kSlack, kPageBytes) - round_down(begin, kPageBytes);
}

void DataFile::hold(std::uint64_t begin, std::uint64_t end, std::span<std::byte> room) {
  room = room.first(bytes_to_hold(begin, end));
  begin = round_down(begin, kPageBytes);
  const std::span unread = room.subspan(read_pages(begin, room));
  std::fill(unread.begin(), unread.end(), std::byte{0});
  held_ = {begin, room.first(subtract_or_zero(std::min(end, size_), begin))};
}

void DataFile::throw_damaged(std::uint64_t offset) const {
  throw IndexError(fmt::format("{}: the index is damaged near byte {}; {}", path().string(), offset,
                               rebuild_advice()));
}

}  // namespace exsa
