#pragma once

#include <functional>
#include <optional>

#include "analysis/matches/match.h"
#include "exsa/repeats.h"

namespace exsa {

/// A MatchRowVisitor that hands its rows on in record coordinates.
///
/// Rows jump between records, so this catalog and the caller's IndexReader need large caches. Their
/// memory is claimed at the first row, when the search has given most of its own back.
class RowLocator {
 public:
  RowLocator(const StoredIndex& index, Workspace& workspace,
             const std::function<void(const Occurrence&)>& visit)
      : index_(index), workspace_(workspace), visit_(visit) {}

  void operator()(const MatchRow& row);

 private:
  const StoredIndex& index_;
  Workspace& workspace_;
  const std::function<void(const Occurrence&)>& visit_;
  MemoryLease reader_room_;
  std::optional<Catalog> catalog_;
};

}  // namespace exsa
