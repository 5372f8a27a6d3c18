#pragma once

#include <stxxl/bits/io/disk_queued_file.h>

#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>

#include "extmem/scratch.h"

namespace exsa {

/// Silences STXXL and starts its I/O threads: as many as the first space to come has threads, and
/// at least four. Call it before making any STXXL object.
void start_stxxl(const ScratchSpace& space);

/// Lets STXXL's streams, containers and I/O threads work on a ScratchFile.
///
/// STXXL's own files throw from destructors when a disk fills, which aborts the process, and its
/// disks are fixed for the life of the process. This file belongs to one call, and it keeps an
/// error until `check`. Call that before trusting anything that was read or written.
class StxxlFile final : public stxxl::disk_queued_file {
 public:
  explicit StxxlFile(ScratchSpace& space);
  /// Works on a file of the caller's.
  explicit StxxlFile(ScratchFile& target);

  ScratchFile& scratch() { return scratch_; }
  /// Declares a finished run that is read once, in order. Space is freed behind the reader, and
  /// reads past the end give all ones, the padding that STXXL's merger expects.
  void read_as_run(std::uint64_t bytes);
  void check() const;

  void serve(void* buffer, offset_type offset, size_type bytes,
             stxxl::request::request_type type) override;
  void set_size(offset_type size) override { size_ = size; }
  offset_type size() override { return size_; }
  void lock() override {}
  const char* io_type() const override { return "exsa"; }

 private:
  void read(std::uint64_t offset, std::span<std::byte> bytes);

  std::optional<ScratchFile> own_scratch_;
  ScratchFile& scratch_;
  std::uint64_t size_ = 0;
  bool is_run_ = false;
  std::uint64_t read_end_ = 0;
  mutable std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace exsa
