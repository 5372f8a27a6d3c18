#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "extmem/workspace.h"
#include "index/catalog.h"
#include "text/text_writer.h"

namespace exsa {

/// Consecutive queries as one packed text on the scratch disks, so that one may exceed the budget.
/// Each is followed by a separator and, with two strands, by its reverse complement and another.
/// Positions in this text thus have the order in which results are reported.
///
/// Memory: A fifth of what the budget has left, up to 64 MiB. A long query is mapped if there is
/// room.
class QueryBatch {
 public:
  /// Where a position of the text lies.
  struct Place {
    std::uint64_t query;  ///< Counted within the batch.
    bool reverse;
    Span strand;  ///< The positions of that strand of the query.
  };

  QueryBatch(const LetterCodes& codes, bool two_strands, Workspace& workspace);

  /// Empties the batch. Numbers go on from the queries that it held.
  void restart();
  /// There is room for one more query of any length.
  bool has_room() const;
  void begin_query(std::string_view name);
  /// Takes characters as LetterCodes::fold gives them.
  void append(std::string_view letters);
  void end_query();
  /// Ends the input, and makes `text` ready.
  void finish();

  const PackedText& text() const { return text_; }
  bool two_strands() const { return two_strands_; }
  std::uint64_t size() const { return size_; }
  /// The number of queries in earlier batches.
  std::uint64_t first_number() const { return first_number_; }
  /// The widths of a position in the text, and of the length of a match.
  unsigned position_bits() const { return bits_for(text_.length); }
  unsigned length_bits() const { return bits_for(longest_); }

  std::string_view name(std::uint64_t query) const;
  Span strand(std::uint64_t query, bool reverse) const;
  Place place(Position position) const;
  /// Where the forward strand has the `length` letters at `position`, or their reverse complement.
  Position forward_start(Position position, std::uint64_t length) const;

 private:
  struct Entry {
    Position begin;
    std::uint64_t name_offset;
  };

  PackedText open_text();
  void append_reverse_strand(Span forward);

  const LetterCodes& codes_;
  bool two_strands_;
  Workspace& workspace_;
  MemoryLease text_lease_;
  MemoryLease excess_lease_;
  Buffer<Entry> entries_;  ///< One more than there are queries.
  Buffer<char> names_;
  std::shared_ptr<const File> letters_file_;
  std::shared_ptr<const File> breaks_file_;
  std::shared_ptr<const File> directory_file_;
  std::optional<TextWriter> writer_;
  std::string head_;  ///< The start of the open query, which is all of a read.
  PackedText text_{};
  std::uint64_t size_ = 0;
  std::uint64_t first_number_ = 0;
  std::uint64_t longest_ = 0;
};

}  // namespace exsa
