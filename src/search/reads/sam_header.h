#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "exsa/search.h"
#include "formats/output.h"
#include "formats/sam_encoder.h"
#include "index/catalog.h"

namespace exsa {

/// The header for matches against an index. It is streamed, as the records may number millions.
///
/// Memory: for BAM, four bytes for each empty record.
class SamHeader {
 public:
  /// Throws if the format cannot hold a record's name or length, or the read group.
  SamHeader(const StoredIndex& index, const MatchOptions& options, SamFormat format,
            MemoryBudget& budget);

  void write(Output& output) const;

  /// The ID of the read group, or nothing.
  const std::string& read_group() const { return read_group_; }
  /// A number that only this record has. In BAM it is its place among the @SQ lines, which leave
  /// out the empty records.
  std::int64_t reference_of(std::uint64_t record) const;

 private:
  using Visitor = std::function<void(const std::string& name, std::uint64_t length)>;

  void for_each_record(const Visitor& visit) const;
  void check(const std::string& name, std::uint64_t length) const;

  const StoredIndex& index_;
  SamFormat format_;
  MemoryBudget& budget_;
  std::string read_group_;
  std::string last_lines_;
  std::uint64_t text_bytes_ = 0;
  std::uint64_t reference_count_ = 0;
  Buffer<std::uint32_t> empty_records_;
};

}  // namespace exsa
