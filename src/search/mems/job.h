#pragma once

#include <algorithm>
#include <cstdint>

#include "search/mems/query_batch.h"
#include "search/mems/reference.h"

namespace exsa {

/// What is to be matched against what.
struct BatchJob {
  const Reference& reference;
  const QueryBatch& queries;
  std::uint64_t min_length;
  Workspace& workspace;

  /// For the next sorter. No stage has more than three.
  std::uint64_t sorter_memory() const { return workspace.memory().available() / 8; }
  /// For a batch of probes, which leaves room to locate them. Only sweeps gain from a large one.
  std::uint64_t batch_memory() const {
    const std::uint64_t share = workspace.memory().available() / 5 * 4;
    return reference.is_mapped(Part::sa) ? std::min(share, 8 * kMiB) : share;
  }
};

/// Equal letters in the query text and in the reference.
struct ExactMatch {
  Position query;
  Position reference;
  std::uint64_t length;
};

}  // namespace exsa
