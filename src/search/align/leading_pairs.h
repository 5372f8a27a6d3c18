#pragma once

#include <cstdint>

#include "index/access/index_access.h"
#include "search/align/aligner.h"
#include "search/reads/read_source.h"

namespace exsa {

/// Hands on the reads of a source. At the first pair it reads ahead, and estimates the insert size
/// from the leading pairs. Which those are depends on the input alone.
///
/// I/O:    The first seeds of a few hundred pairs, by single pages unless the index is mapped.
/// Memory: kHeldMemory until those are handed on, and one aligner's until they are read.
class LeadingPairs {
 public:
  static constexpr std::uint64_t kHeldMemory = 2 * kMiB;

  /// Sets `setup.inserts`, before any pair is handed on.
  LeadingPairs(ReadSource& source, IndexAccess& access, AlignSetup& setup);

  bool read(ReadBatch& batch);

 private:
  void look_for_pair();
  void estimate();

  ReadSource& source_;
  IndexAccess& access_;
  AlignSetup& setup_;
  bool awaits_pair_;
  bool has_ended_ = false;
  MemoryLease held_lease_;
  MemoryLease aligner_lease_;
  ReadBatch held_;
  std::size_t handed_on_ = 0;
};

}  // namespace exsa
