#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "exsa/pcr.h"
#include "extmem/memory/workspace.h"
#include "io/table/primer_table.h"
#include "util/span.h"

namespace exsa {

/// Makes the pairs of a table with one primer a row. Each forward primer goes with each reverse one
/// of its stem, or of its number if both sides have the same numbers. Pairs come in the order of
/// their forward primers.
///
/// Memory: About 300 bytes a primer, as partners may be far apart; up to a quarter of the budget.
class PrimerPairing {
 public:
  /// Reads the whole table. Refuses a primer without a partner.
  PrimerPairing(PrimerTable& table, Workspace& workspace);

  bool next(PrimerPair& pair);
  double share_read() const { return share(next_, primers_.size()); }

 private:
  struct Entry {
    SinglePrimer primer;
    Span partners;                            ///< A part of `by_name_`; empty for a reverse primer.
    std::optional<std::size_t> rank_if_lone;  ///< In `by_name_`, if its stem has only one side.
  };

  void read(PrimerTable& table, Workspace& workspace);
  void pair_stem(Span stem);
  /// Pairs those such as 515F and 806R in neighbouring rows, and refuses any other.
  void pair_lone_primers(TextInput& input);
  PrimerName& name_at(std::size_t rank) { return primers_[by_name_[rank]].primer.name; }

  MemoryLease lease_;
  std::deque<Entry> primers_;
  std::vector<std::size_t> by_name_;  ///< By stem, side and number.
  std::size_t next_ = 0;
};

}  // namespace exsa
