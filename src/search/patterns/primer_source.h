#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "exsa/pcr.h"
#include "extmem/memory/workspace.h"
#include "io/table/primer_table.h"
#include "search/batches/read_batch.h"
#include "search/patterns/pattern_review.h"
#include "search/patterns/primer_pairing.h"

namespace exsa {

inline constexpr Setting kPrimerMismatchesSetting{.field = "PcrOptions::mismatches", .flag = "-v"};

/// The primer pairs of one call, checked and folded. Each goes into a batch as two mates, of which
/// the first has the name.
class PrimerSource {
 public:
  /// Bad options, and a bad primer among `input.pairs`, are refused here, before any search.
  PrimerSource(const PrimerInput& input, const PcrOptions& options, const StoredIndex& index,
               Workspace& workspace);

  const SearchRules& rules() const { return rules_; }
  /// No primer has more letters.
  std::uint64_t longest() const { return longest_; }
  bool read(ReadBatch& batch);
  std::uint64_t pairs_read() const { return taken_; }
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const;

 private:
  bool next_pair();

  SearchRules rules_;
  PatternReview review_;
  std::span<const PrimerPair> pairs_;
  std::uint64_t longest_ = 0;
  MemoryLease decoder_lease_;
  std::optional<PrimerTable> table_;
  std::optional<PrimerPairing> pairing_;
  std::size_t taken_ = 0;
  PrimerPair pair_;
};

}  // namespace exsa
