#pragma once

#include <cstdint>
#include <filesystem>

#include "extmem/item_source.h"
#include "extmem/workspace.h"

namespace exsa {

/// Cuts the items of a source into thousands of slices of about equal size, at a sorted random
/// sample of them on disk: the splitters of a sample sort. Buckets, passes, checkpoints and shards
/// are all runs of slices, so a sort can be resumed, or shared out, with any amount of memory.
class Quantiles {
 public:
  /// I/O: one scan of the source, and a sort of one item in `stride`.
  static void write(const ItemSource& source, std::uint64_t stride, const File& file,
                    Workspace& workspace, const Progress& progress);

  explicit Quantiles(const std::filesystem::path& path);

  /// At least one.
  std::uint64_t slice_count() const { return slice_count_; }
  /// Where a slice begins. `slice_count()` gives where the last one ends.
  Uint128 boundary(std::uint64_t slice) const;

 private:
  File file_;
  std::uint64_t slice_count_;
};

}  // namespace exsa
