#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "exsa/mems.h"
#include "formats/output.h"
#include "index/catalog.h"
#include "search/mems/matching.h"

// docs/mems.md describes these tables.

namespace exsa {

/// Writes PAF or mummer's format. Memory: a twelfth of what the budget has left, for names.
class MemWriter {
 public:
  MemWriter(const StoredIndex& index, MemFormat format, MemoryBudget& budget, Output& output);

  /// Starts on a strand, whose name must last for as long as its matches are added.
  void begin(const QueryStrand& strand);
  void add(const Mem& mem);

 private:
  void write_paf(const Mem& mem);
  void write_mummer(const Mem& mem);

  MemFormat format_;
  Catalog catalog_;
  Output& output_;
  std::size_t name_width_ = 0;
  QueryStrand strand_{};
  std::uint64_t record_ = kAllOnes;
  std::string record_name_;
  std::uint64_t record_length_ = 0;
};

/// Writes a row for each of `starts`, from which the longest match runs up to `end`.
void write_statistic_rows(std::string_view query_name, Span starts, std::uint64_t end,
                          Output& output);

}  // namespace exsa
