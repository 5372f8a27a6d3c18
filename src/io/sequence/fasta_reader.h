#pragma once

#include <cstdint>
#include <string_view>

#include "exsa/alphabet.h"
#include "io/sequence/record_reader.h"

namespace exsa {

/// Streams FASTA as people save it (docs/input.md), in pieces of up to 64 KiB that join many lines.
/// Sequence without any header is one record, named by `sequence_file_stem`.
class FastaReader final : public TextRecordReader {
 public:
  /// Continues after `find_first_record`, which says whether the input `has_headers`.
  FastaReader(TextInput input, Alphabet alphabet, bool has_headers);

  bool next_record() override;
  std::string_view next_letters() override;

 private:
  std::size_t join_lines(std::size_t filled);
  void pass_oddity();
  void skip_number();
  void name_after_file();

  bool has_headers_ = true;
  bool in_record_ = false;
  bool at_line_start_ = true;
  bool is_after_letter_ = false;
  std::uint64_t records_ = 0;
};

}  // namespace exsa
