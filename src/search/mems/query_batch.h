#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "extmem/memory/workspace.h"
#include "text/text_writer.h"
#include "util/span.h"

namespace exsa {

/// Consecutive queries as one packed text on the scratch disks, so that they may exceed the budget.
/// Each is followed by a separator and, with two strands, by its reverse complement and another.
/// Positions in this text thus have the order in which results are reported.
///
/// Memory: 640 KiB while it is filled. Then its files are mapped if the budget has room.
class QueryBatch {
 public:
  /// One thread's access to the names and places of the queries, which are counted within the
  /// batch.
  class Reader {
   public:
    static constexpr std::uint64_t kMemory = 192 * kKiB;

    explicit Reader(const QueryBatch& batch);

    /// It is valid until the next call.
    std::string_view name(std::uint64_t query);
    /// Where a query starts in the text. The query after the last starts at its end.
    Position begin(std::uint64_t query) { return entry(query).begin; }
    Span strand(std::uint64_t query, bool reverse);
    /// The strand that holds a position. This is fastest near the one before.
    Span strand_at(Position position);
    /// Where the forward strand has the `length` letters at `position`, or their reverse
    /// complement.
    Position forward_start(Position position, std::uint64_t length);

   private:
    struct Entry {
      Position begin;
      std::uint64_t name_offset;
    };
    Entry entry(std::uint64_t query) { return entries_.get<Entry>(query); }

    const QueryBatch& batch_;
    PagedFile entries_;
    PagedFile names_;
    std::uint64_t latest_ = 0;
    std::string name_;
  };

  QueryBatch(const LetterCodes& codes, bool two_strands, Workspace& workspace);

  /// Empties the batch. Numbers go on from the queries that it held.
  void restart();
  void begin_query(std::string_view name);
  /// Takes characters as LetterCodes::fold gives them.
  void append(std::string_view letters);
  void end_query();
  /// Ends the input, and makes `text` ready. It is mapped if it takes no more than `memory`.
  void finish(std::uint64_t memory);

  /// The positions so far, and about how large the files are.
  std::uint64_t length() const { return writers_->text.length(); }
  std::uint64_t bytes() const;

  const PackedText& text() const { return text_; }
  bool two_strands() const { return two_strands_; }
  std::uint64_t size() const { return size_; }
  /// The number of queries in earlier batches.
  std::uint64_t first_number() const { return first_number_; }
  /// The widths of a position in the text, and of the length of a match.
  unsigned position_bits() const { return bits_for(text_.length); }
  unsigned length_bits() const { return bits_for(longest_); }

 private:
  enum FileNumber { kLetters, kBreaks, kBreakDirectory, kEntries, kNames, kFileCount };
  struct Writers {
    TextWriter text;
    IntegerWriter entries;
    IntegerWriter names;
  };

  PackedText open_text();
  void append_reverse_strand(Span forward);
  void add_entry();

  const LetterCodes& codes_;
  bool two_strands_;
  Workspace& workspace_;
  std::array<std::shared_ptr<const File>, kFileCount> files_;
  std::optional<Writers> writers_;
  std::shared_ptr<const void> disk_charge_;
  MemoryLease mapping_lease_;
  PackedText text_{};
  DataFile entries_;  ///< One more than there are queries.
  DataFile names_;
  std::string head_;  ///< The start of the open query, which is all of a read.
  Position query_begin_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t first_number_ = 0;
  std::uint64_t longest_ = 0;
};

}  // namespace exsa
