#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "extmem/scratch/scratch.h"
#include "util/span.h"
#include "util/tasks.h"

namespace exsa {

/// One thread's writes behind and reads ahead. They are requests to STXXL's I/O threads whenever
/// the scratch disks block. While the page cache takes them, they are done at once, since a copy
/// in this core's cache takes less time than waking another thread.
///
/// The bytes and the file must stay until `wait`, or until this is destroyed.
class Transfers {
 public:
  Transfers();
  Transfers(Transfers&&) noexcept;
  /// Waits, but reports no error.
  ~Transfers();

  void write(ScratchFile& file, std::uint64_t offset, std::span<const std::byte> bytes);
  void read(ScratchFile& file, std::uint64_t offset, std::span<std::byte> bytes);
  /// Throws if any of them has failed.
  void wait();
  bool is_idle() const { return requests_.empty(); }

 private:
  class Request;
  enum class Direction { read, write };

  void start(Direction direction, ScratchFile& file, std::uint64_t offset,
             std::span<std::byte> bytes);

  std::vector<std::unique_ptr<Request>> requests_;
};

/// Draws tasks that each work on some bytes of a file, and reads those of the next task ahead.
/// Each half of `room` must hold the bytes of any task.
void work_on_reads(TaskQueue& tasks, ScratchFile& file, std::span<std::byte> room,
                   const std::function<Span(std::uint64_t task)>& bytes_of,
                   const std::function<void(std::uint64_t task, const std::byte* bytes)>& work);

}  // namespace exsa
