#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "search/reads/record_finder.h"

namespace exsa {

/// One thread's way from results to bytes. Threads encode side by side, as formatting and
/// compressing can take longer than the search.
template <class Result>
class ResultEncoder {
 public:
  virtual ~ResultEncoder() = default;

  virtual void append(const Result& result, std::string& bytes) = 0;
  /// Gives a run of results its last form, such as compressed blocks.
  virtual void seal(std::string& /*bytes*/) {}
};

/// Where a search sends its results, without knowing their format.
template <class Result>
class ResultSink {
 public:
  virtual ~ResultSink() = default;

  /// What each encoder takes, for the search to charge to its budget.
  virtual std::uint64_t encoder_memory() const { return 0; }
  /// Any thread may call this, with a finder of its own.
  virtual std::unique_ptr<ResultEncoder<Result>> make_encoder(RecordFinder& records) const = 0;
  /// Takes sealed bytes. Calls come one at a time, in the order of the queries.
  virtual void write(std::string_view bytes) = 0;
};

}  // namespace exsa
