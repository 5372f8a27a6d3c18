#pragma once

#include <cstdint>
#include <optional>

#include "exsa/search.h"
#include "extmem/memory/workspace.h"
#include "io/sequence/query_reader.h"
#include "search/batches/read_batch.h"
#include "search/patterns/pattern_review.h"

namespace exsa {

/// The patterns of one call, checked, folded and numbered.
class PatternSource {
 public:
  /// Bad options, and a bad pattern among `input.patterns`, are refused here, before any search.
  PatternSource(const PatternInput& input, const FindOptions& options, const IndexShape& shape,
                Workspace& workspace);

  const SearchRules& rules() const { return rules_; }
  /// No pattern has more letters. For a file, this is what the budget allows.
  std::uint64_t longest() const { return longest_; }
  bool read(ReadBatch& batch);
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const;

 private:
  SearchRules rules_;
  PatternReview review_;
  std::span<const std::string> patterns_;
  std::uint64_t longest_ = 0;
  std::optional<QueryReader> reader_;
  MemoryLease decoder_lease_;
  std::size_t taken_ = 0;
  Query query_;
};

}  // namespace exsa
