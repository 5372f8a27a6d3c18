#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "exsa/alphabet.h"
#include "io/input_options.h"
#include "io/sequence/file_kind.h"
#include "io/sequence/record_reader.h"

namespace exsa {

struct Query {
  std::string name;       ///< The header's first word, with any "/1" or "/2" left on.
  std::string sequence;   ///< Folded by LetterCodes::fold. It may be empty.
  std::string qualities;  ///< Phred + 33, as long as the sequence, or empty if the file has none.
  Mate mate = Mate::none;

  /// Gives back the memory of a long query, which the next one would otherwise keep.
  void free_letters() {
    for (std::string* text : {&sequence, &qualities}) {
      text->clear();
      text->shrink_to_fit();
    }
  }
};

/// Reads queries from FASTA, FASTQ, SAM, BAM or bare sequence, told apart by content.
class QueryReader {
 public:
  /// `longest_sequence` bounds what is held whole: a Query, or a line of a pattern list.
  QueryReader(const std::filesystem::path& path, Alphabet alphabet, InputOptions options,
              std::uint64_t longest_sequence, Headerless headerless = Headerless::one_per_line)
      : QueryReader(InputFile(path), alphabet, std::move(options), longest_sequence, headerless) {}
  QueryReader(InputFile file, Alphabet alphabet, InputOptions options,
              std::uint64_t longest_sequence, Headerless headerless = Headerless::one_per_line);

  /// Before any record is read: the letters of the leading ones, as PreviewReader holds them.
  std::vector<std::string_view> preview();

  /// Reads a whole record, and reuses the storage of `query`.
  bool next(Query& query);

  /// The streaming form, for records of any length. See RecordReader.
  bool next_record();
  std::string_view next_letters() { return records_->next_letters(); }
  const std::string& name() const { return records_->name(); }
  /// For the latest record's flags and annotation.
  RecordReader& records() const { return *records_; }
  const SamInputHeader* sam_header() const { return records_->sam_header(); }
  /// From 0 to 1, or kUnknownShare for a pipe.
  double share_read() const { return share_read_(); }

  /// "file:line: record 'name'" for the latest record. In BAM, its number stands for the line.
  std::string place() const { return records_->place(); }
  /// The most that a bzip2, xz or zstd decoder takes, which a caller should charge to its budget.
  std::uint64_t decoder_memory() const { return decoder_memory_; }

 private:
  std::unique_ptr<RecordReader> records_;
  std::uint64_t longest_sequence_;
  std::function<std::string(std::uint64_t letters)> advise_for_length_;
  std::uint64_t decoder_memory_ = 0;
  std::function<double()> share_read_;
  std::function<void()> warn_of_no_records_;  ///< Empty after the first call of `next_record`.
};

}  // namespace exsa
