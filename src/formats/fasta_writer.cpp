#include "formats/fasta_writer.h"

#include <utility>

#include "formats/letters.h"
#include "util/letter_codes.h"

namespace exsa {

void FastaWriter::write(const RecordRegion& region) {
  write_header(region.name);
  if (region.letters.size() == region.end - region.start) {
    write_lines(region.reverse ? reverse_complement(region.letters) : region.letters);
  } else {
    const std::uint64_t offset = reader_.record_offset(region.record);
    const Span positions{offset + region.start, offset + region.end};
    region.reverse ? write_reversed(positions) : write_forward(positions);
  }
  end_line();
}

void FastaWriter::write(const Rotation& rotation) {
  const std::uint64_t offset = reader_.record_offset(rotation.record);
  write_header(
      fmt::format("{} offset={}", reader_.one_word_record_name(rotation.record), rotation.offset));
  write_forward({offset + rotation.offset, offset + reader_.record_length(rotation.record)});
  write_forward({offset, offset + rotation.offset});
  end_line();
}

void FastaWriter::write_header(std::string_view header) {
  output_.write(">");
  output_.write(header);
  output_.write("\n");
}

void FastaWriter::write_forward(Span positions) {
  for_each_text_piece(reader_, positions, [&](std::string_view letters) { write_lines(letters); });
}

void FastaWriter::write_reversed(Span positions) {
  while (positions.size() > 0) {
    const std::uint64_t begin = positions.end - std::min(kLettersAtOnce, positions.size());
    write_lines(reverse_complement(reader_.text(begin, positions.end)));
    positions.end = begin;
  }
}

void FastaWriter::write_lines(std::string_view letters) {
  constexpr std::size_t kLineLength = 60;  // As samtools faidx writes.
  while (!letters.empty()) {
    const std::string_view part = letters.substr(0, kLineLength - column_);
    output_.write(part);
    letters.remove_prefix(part.size());
    column_ += part.size();
    if (column_ == kLineLength) end_line();
  }
}

void FastaWriter::end_line() {
  if (std::exchange(column_, 0) > 0) output_.write("\n");
}

}  // namespace exsa
