#pragma once

#include <cstdint>
#include <optional>

#include "exsa/search.h"
#include "io/sequence/query_reader.h"
#include "search/reads/read_batch.h"

namespace exsa {

inline constexpr std::uint64_t kLongestRead = 1'000'000;

/// The reads or pairs to match, with names that SAM can hold. Both mates get the same name.
class ReadSource {
 public:
  /// Reads the first record, which may show that a BAM file holds pairs.
  ReadSource(const MatchOptions& options, Workspace& workspace);

  bool is_paired() const { return is_paired_; }
  /// Adds the next read or pair, if there is one.
  bool read(ReadBatch& batch);

 private:
  QueryReader& mate_reader() { return mates_ ? *mates_ : reads_; }
  void read_mate(ReadBatch& batch);
  void add(const QueryReader& reader, ReadBatch& batch);

  const MatchOptions& options_;
  QueryReader reads_;
  std::optional<QueryReader> mates_;
  MemoryLease lease_;
  Query query_;
  bool has_unused_query_ = false;
  bool is_paired_ = false;
  bool should_warn_of_names_;
  std::uint64_t pairs_ = 0;
};

}  // namespace exsa
