#pragma once

#include <cstdint>

#include "extmem/containers/scratch_stream.h"
#include "search/batches/batch_pipeline.h"
#include "util/progress.h"

namespace exsa {

/// ReadBatches on the scratch disks. They are worked through a part at a time, and a part can be
/// read as often as needed.
///
/// Memory: 256 KiB.
class StoredReads {
 public:
  /// A part has no more ReadBatches than this, so that a read's number fits in 32 bits.
  static constexpr std::uint64_t kMostBatches = std::uint64_t{1} << (32 - ReadBatch::kCountBits);

  /// The number within its part of a query of the ReadBatch that has this turn. They ascend.
  static std::uint32_t read_number(const BatchTurn& turn, std::size_t query) {
    return static_cast<std::uint32_t>(turn.number << ReadBatch::kCountBits | query);
  }

  enum class Fields { all, sequences };

  explicit StoredReads(Workspace& workspace);

  /// Replaces the content by about `bytes`, cost included, from `source`. Returns the number of
  /// ReadBatches.
  std::uint64_t store(const ReadBatchSource& source, std::uint64_t bytes);
  /// The part is now the next `count` ReadBatches that have not been dropped.
  void select(std::uint64_t count) { selected_ = count; }
  std::uint64_t batch_count() const { return selected_; }
  /// About how many queries and letters the part has, and its ReadBatch::cost.
  std::uint64_t queries() const { return queries_ * selected_ / stored_; }
  std::uint64_t letters() const { return letters_ / stored_ * selected_; }
  std::uint64_t cost() const { return cost_ / stored_ * selected_; }
  /// The greatest ReadBatch::longest.
  std::uint64_t longest() const { return longest_; }
  /// The part from its start, for `run_batches`. There can be one such source at a time.
  ReadBatchSource read(const Progress& progress, Fields fields = Fields::all);
  /// Frees the part, of which all fields have just been read to the end.
  void drop();

 private:
  ScratchStream sequences_;
  ScratchStream rest_;
  std::uint64_t stored_ = 0;
  std::uint64_t selected_ = 0;
  std::uint64_t queries_ = 0;
  std::uint64_t letters_ = 0;
  std::uint64_t cost_ = 0;
  std::uint64_t longest_ = 0;
};

}  // namespace exsa
