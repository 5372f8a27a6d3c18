#pragma once

#include <stxxl/bits/io/file.h>
#include <stxxl/bits/io/request_queue.h>

#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>

#include "extmem/scratch/scratch.h"

namespace exsa {

/// Silences STXXL. Call it before making any STXXL object.
void start_stxxl();

/// Lets STXXL's streams, containers and I/O threads work on a ScratchFile.
///
/// STXXL's own files throw from destructors when a disk fills, which aborts the process, and its
/// disks are fixed for the life of the process. This file belongs to one call, and it keeps an
/// error until `check`. Call that before trusting anything that was read or written.
class StxxlFile final : public stxxl::file {
 public:
  explicit StxxlFile(ScratchSpace& space);
  /// Works on a file of the caller's.
  explicit StxxlFile(ScratchFile& target);

  ScratchFile& scratch() { return scratch_; }
  /// Declares a finished run that is read once, in order. Space is freed behind the reader, and
  /// reads past the end give all ones, the padding that STXXL's merger expects.
  void read_as_run(std::uint64_t bytes);
  void check() const;

  stxxl::request_ptr aread(void* buffer, offset_type offset, size_type bytes,
                           const stxxl::completion_handler& on_completion) override;
  stxxl::request_ptr awrite(void* buffer, offset_type offset, size_type bytes,
                            const stxxl::completion_handler& on_completion) override;
  void serve(void* buffer, offset_type offset, size_type bytes,
             stxxl::request::request_type type) override;
  void set_size(offset_type size) override { size_ = size; }
  offset_type size() override { return size_; }
  void lock() override {}
  int get_queue_id() const override { return DEFAULT_QUEUE; }
  int get_allocator_id() const override { return NO_ALLOCATOR; }
  const char* io_type() const override { return "exsa"; }

 private:
  stxxl::request_ptr submit(stxxl::request_ptr request);
  void read(std::uint64_t offset, std::span<std::byte> bytes);

  std::optional<ScratchFile> own_scratch_;
  ScratchFile& scratch_;
  stxxl::request_queue& queue_;
  std::uint64_t size_ = 0;
  bool is_run_ = false;
  std::uint64_t read_end_ = 0;
  mutable std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace exsa
