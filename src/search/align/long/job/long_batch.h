#pragma once

#include <cstdint>
#include <string>

#include "extmem/containers/scratch_stream.h"
#include "search/mems/query_batch.h"
#include "search/reads/long_query_sink.h"

namespace exsa {

/// The block of each ScratchStream of long queries and their alignments, and of its readers.
inline constexpr std::uint64_t kLongStreamBlock = 32 * kKiB;

template <class Record>
Record read_record(ScratchStream& stream, std::uint64_t number) {
  Record record{};
  stream.seek(number * sizeof record);
  stream.read(std::as_writable_bytes(std::span(&record, 1)));
  return record;
}

/// A QueryBatch with what the output needs beside names and letters. All is on the scratch disks.
class LongBatch final : public LongQuerySink {
 public:
  /// Where a query's qualities and tags are.
  struct Extras {
    Span qualities;
    Span tags;
    std::uint64_t flags;
  };

  /// One thread's access.
  class Reader {
   public:
    explicit Reader(const LongBatch& batch);

    Extras extras(std::uint64_t query) { return read_record<Extras>(entries_, query); }
    std::string bytes(Span place);

   private:
    ScratchStream entries_;
    ScratchStream bytes_;
  };

  LongBatch(Workspace& workspace, bool keeps_qualities);

  void restart();
  void begin_query(std::string_view name) override;
  void add_letters(std::string_view letters) override { queries_.append(letters); }
  void add_qualities(std::string_view qualities) override;
  void end_query(std::string_view tags, unsigned flags) override;
  /// While it is filled. A letter counts as a byte, for the sake of its share of the look-ups.
  std::uint64_t bytes() const { return queries_.length() + queries_.bytes() + bytes_.size(); }
  void finish();

  const QueryBatch& queries() const { return queries_; }
  /// The most letters and bytes of tags that a query with tags has together.
  std::uint64_t longest_with_tags() const { return longest_with_tags_; }

 private:
  Workspace& workspace_;
  bool keeps_qualities_;
  QueryBatch queries_;
  ScratchStream entries_;
  ScratchStream bytes_;
  std::uint64_t query_begin_ = 0;
  std::uint64_t qualities_begin_ = 0;
  std::uint64_t longest_with_tags_ = 0;
};

}  // namespace exsa
