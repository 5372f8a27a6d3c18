#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "construct/sample/ranked_sample.h"
#include "construct/sort/array_files.h"
#include "construct/sort/pending_arrays.h"
#include "extmem/distribute/item_source.h"
#include "util/progress.h"

namespace exsa {

/// How far the sort of all suffixes, or of one shard's, has come.
struct SortProgress {
  Span slices;  ///< Those still to sort.
  bool has_begun = false;
  WrittenArrays written;
};

struct SortJob {
  const RankedSample& sample;
  const IndexShape& shape;
  ItemSource suffixes;
  Slices slices;
  SampleTable table;
  std::uint64_t pass_items;
  std::uint64_t segment_samples;  ///< At most.
  std::filesystem::path draft;
  std::optional<ArrayFiles::Shard> shard;
};

/// Sorts the next slices, and leaves their part of all arrays final. Returns the files that it has
/// written, which are not durable yet.
///
/// I/O:    A scan of the text and of the sample, and a sort of 16 bytes for each item. Then about
///         20 bytes for each tied item and 14 for each follower, and the arrays.
/// Memory: All that the budget has left.
std::vector<std::filesystem::path> sort_next_pass(const SortJob& job, SortProgress& state,
                                                  Workspace& workspace, const Progress& progress);

}  // namespace exsa
