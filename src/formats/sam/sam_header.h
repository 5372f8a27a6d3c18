#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "formats/output.h"
#include "formats/sam/sam_format.h"
#include "index/catalog.h"

namespace exsa {

/// The header for alignments to an index. It is streamed, as the records may number millions.
///
/// Memory: for BAM, four bytes for each empty record.
class SamHeader {
 public:
  /// Throws if the format cannot hold a record's name or length. Names that the specification
  /// forbids but samtools reads get one warning. `last_lines` follow the @SQ lines.
  SamHeader(const StoredIndex& index, SamFormat format, std::string last_lines,
            const std::function<void(const std::string&)>& warn, MemoryBudget& budget);

  void write(Output& output) const;

  /// For BAM, the record's place among the @SQ lines, which leave out the empty records.
  std::int32_t reference_of(std::uint64_t record) const;

 private:
  using Visitor = std::function<void(const std::string& name, std::uint64_t length)>;

  void for_each_record(const Visitor& visit) const;
  void check(const std::string& name, std::uint64_t length) const;
  void list_empty_records();

  const StoredIndex& index_;
  SamFormat format_;
  MemoryBudget& budget_;
  std::string last_lines_;
  std::uint64_t text_bytes_ = 0;
  std::uint64_t reference_count_ = 0;
  Buffer<std::uint32_t> empty_records_;
};

}  // namespace exsa
