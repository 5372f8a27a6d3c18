#pragma once

#include <cstdint>
#include <optional>

#include "io/sequence/query_reader.h"
#include "search/reads/find.h"
#include "search/reads/read_batch.h"

namespace exsa {

/// The patterns of a request, checked and folded.
class PatternSource {
 public:
  /// A bad pattern among `request.patterns` is refused here, before any is searched.
  PatternSource(const FindRequest& request, Alphabet alphabet, Workspace& workspace);

  /// No pattern has more letters. For a file, this is what the budget allows.
  std::uint64_t longest() const { return longest_; }
  bool read(ReadBatch& batch);

 private:
  void check(const std::string& pattern) const;
  void warn_if_hopeless();

  const FindRequest& request_;
  Content content_;
  const LetterCodes& codes_;
  std::uint64_t longest_ = 0;
  std::optional<QueryReader> reader_;
  MemoryLease decoder_lease_;
  std::size_t taken_ = 0;
  Query query_;
  bool should_warn_;
};

}  // namespace exsa
