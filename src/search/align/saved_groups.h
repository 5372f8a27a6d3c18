#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "extmem/scratch_stream.h"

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

    void start_batch(std::uint64_t batch) { groups_.starts_[batch] = {file_, stream_.size()}; }
    void write(std::span<const std::byte> bytes) { stream_.write(bytes); }
    void finish() { stream_.flush(); }

   private:
    SavedGroups& groups_;
    ScratchStream stream_;
    std::size_t file_;
  };

  class Reader {
   public:
    explicit Reader(SavedGroups& groups)
        : groups_(groups), stream_(groups.workspace_, kBlockBytes) {}

    void start_batch(std::uint64_t batch);
    void read(std::span<std::byte> bytes) { stream_.read(bytes); }

   private:
    SavedGroups& groups_;
    ScratchStream stream_;
  };

  SavedGroups(Workspace& workspace, std::uint64_t batch_count)
      : workspace_(workspace), starts_(workspace.memory(), batch_count) {}

 private:
  struct Start {
    std::size_t file;
    std::uint64_t offset;
  };

  Workspace& workspace_;
  Buffer<Start> starts_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<ScratchFile>> files_;  ///< One for each writer.
};

}  // namespace exsa
