#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/sequence/record_reader.h"

namespace exsa {

/// Streams FASTQ, wrapped or not. A read without a name gets its number from 0, as in bowtie.
class FastqReader final : public TextRecordReader {
 public:
  /// Continues after `find_first_record`.
  FastqReader(TextInput input, Alphabet alphabet);

  bool next_record() override;
  std::string_view next_letters() override;
  void read_qualities(const QualitySink& sink) override { finish_record(&sink); }
  bool may_have_qualities() const override { return true; }

 private:
  enum class Part { header, letters, qualities };

  void read_plus_line();
  bool is_at_next_record();
  void finish_record(const QualitySink* qualities);
  [[noreturn]] void refuse_qualities(std::uint64_t count);
  std::uint64_t read_quality_line(const QualitySink* qualities);
  bool skip_to_header();

  Part next_part_ = Part::header;
  bool at_line_start_ = true;
  std::uint64_t length_ = 0;
  std::uint64_t quality_line_ = 0;
  std::uint64_t records_ = 0;
};

}  // namespace exsa
