#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "extmem/memory/workspace.h"

namespace exsa {

class StxxlFile;

/// This many items fill whole pages, whatever their number of words.
inline constexpr std::uint64_t kItemsPerTrigger = kPageBytes / sizeof(std::uint64_t);

/// Sorted integers on a scratch disk. STXXL prefetches blocks in the order of their first items,
/// the triggers. They are kept on disk too, so a waiting run holds next to no memory.
class Run {
 public:
  explicit Run(ScratchSpace& space);
  ~Run();

  std::uint64_t size() const { return size_; }
  StxxlFile& items() { return *items_; }
  /// Every kItemsPerTrigger-th item.
  ScratchFile& triggers() { return triggers_; }

 private:
  friend class RunWriter;

  std::unique_ptr<StxxlFile> items_;
  ScratchFile triggers_;
  std::uint64_t size_ = 0;
};

class RunWriter {
 public:
  static constexpr std::uint64_t kMemory = 4 * kPageBytes;

  RunWriter(Workspace& workspace, unsigned words);

  /// Writes without a copy, so `integers` must lie at the start of a Buffer of whole pages.
  /// Each call but the last brings a multiple of kItemsPerTrigger items.
  void append(std::span<const std::uint64_t> integers);
  std::unique_ptr<Run> finish();

 private:
  void flush_triggers();

  unsigned words_;
  std::unique_ptr<Run> run_;
  Buffer<std::uint64_t> triggers_;
  std::size_t filled_ = 0;
  std::uint64_t trigger_offset_ = 0;
};

}  // namespace exsa
