#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <span>

#include "extmem/workspace.h"

namespace exsa {

/// The saved states of aligners, from one pass over the reads to the next. Threads write and read
/// those of different batches side by side.
///
/// I/O:    The states written once, and read once.
/// Memory: 16 bytes for each batch, and kBlockBytes for each Writer and Reader.
class SavedGroups {
 public:
  static constexpr std::uint64_t kBlockBytes = 64 * kKiB;

  class Writer {
   public:
    explicit Writer(SavedGroups& groups);

    void start_batch(std::uint64_t batch);
    void write(std::span<const std::byte> bytes);
    void finish();

   private:
    SavedGroups& groups_;
    ScratchFile& file_;
    Buffer<std::byte> block_;
    std::uint64_t offset_ = 0;
  };

  class Reader {
   public:
    explicit Reader(SavedGroups& groups);

    void start_batch(std::uint64_t batch);
    void read(std::span<std::byte> bytes);

   private:
    SavedGroups& groups_;
    Buffer<std::byte> block_;
    ScratchFile* file_ = nullptr;
    std::uint64_t offset_ = 0;
    bool has_block_ = false;
  };

  SavedGroups(Workspace& workspace, std::uint64_t batch_count)
      : workspace_(workspace), starts_(workspace.memory(), batch_count) {}

 private:
  struct Start {
    ScratchFile* file;
    std::uint64_t offset;
  };

  ScratchFile& add_file();

  Workspace& workspace_;
  Buffer<Start> starts_;
  std::mutex mutex_;
  std::deque<ScratchFile> files_;  ///< One for each writer.
};

}  // namespace exsa
