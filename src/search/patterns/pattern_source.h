#pragma once

#include <cstdint>
#include <optional>

#include "exsa/search.h"
#include "extmem/workspace.h"
#include "io/sequence/query_reader.h"
#include "search/batches/read_batch.h"

namespace exsa {

/// The patterns of one call, checked, folded and numbered.
class PatternSource {
 public:
  /// A bad pattern among `input.patterns` is refused here, before any is searched.
  PatternSource(const PatternInput& input, const FindOptions& options, Alphabet alphabet,
                Workspace& workspace);

  /// No pattern has more letters. For a file, this is what the budget allows.
  std::uint64_t longest() const { return longest_; }
  bool read(ReadBatch& batch);
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const;

 private:
  void check(const std::string& pattern) const;
  void warn_if_hopeless();

  Content content_;
  std::span<const std::string> patterns_;
  Monitor& monitor_;
  const LetterCodes& codes_;
  std::uint64_t longest_ = 0;
  std::optional<QueryReader> reader_;
  MemoryLease decoder_lease_;
  std::size_t taken_ = 0;
  Query query_;
  bool should_warn_ = true;
};

}  // namespace exsa
