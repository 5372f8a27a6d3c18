#include "formats/occurrence_writer.h"

#include "formats/columns.h"
#include "formats/fasta_writer.h"
#include "formats/letters.h"
#include "util/table_names.h"

namespace exsa {
namespace {

// So few that they count among the process's small allocations.
constexpr std::size_t kKeptNames = 512;
constexpr std::size_t kLongestKeptNames = 96;

}  // namespace

OccurrenceWriter::OccurrenceWriter(IndexReader& reader, const OccurrenceLayout& layout,
                                   Output& output)
    : reader_(reader), layout_(layout), output_(output), names_(kKeptNames) {
  if (layout.format != MatchTableFormat::tsv) return;
  output.print("#match\tlength\tgenome\trecord\tstart\tend\tstrand{}\n",
               layout.sequence ? "\tsequence" : "");
}

void OccurrenceWriter::write(const Occurrence& occurrence) {
  const bool is_first = occurrence.match != first_.match;
  if (is_first) first_ = occurrence;
  if (layout_.format == MatchTableFormat::fasta) {
    if (is_first) write_fasta(occurrence);
    return;
  }
  write_place(occurrence);
  if (layout_.sequence) write_sequence();
  output_.write("\n");
}

void OccurrenceWriter::write_fasta(const Occurrence& occurrence) {
  const std::uint64_t end = occurrence.start + occurrence.length;
  FastaWriter(reader_, output_)
      .write(RecordRegion{.name = fmt::format("{} {}:{}-{}", occurrence.match,
                                              reader_.one_word_record_name(occurrence.record),
                                              occurrence.start + 1, end),
                          .record = occurrence.record,
                          .start = occurrence.start,
                          .end = end});
}

const std::string& OccurrenceWriter::names_of(const Occurrence& occurrence) {
  RecordNames& kept = names_[occurrence.record % kKeptNames];
  if (kept.record == occurrence.record) return kept.columns;
  if (long_names_.record == occurrence.record) return long_names_.columns;

  const std::string columns = layout_.format == MatchTableFormat::bed
                                  ? reader_.record_name(occurrence.record)
                                  : as_table_cell(reader_.genome_name(occurrence.genome)) + '\t' +
                                        as_table_cell(reader_.bare_record_name(occurrence.record));
  RecordNames& names = columns.size() <= kLongestKeptNames ? kept : long_names_;
  names.record = occurrence.record;
  return names.columns = columns;
}

void OccurrenceWriter::write_place(const Occurrence& occurrence) {
  const std::string& names = names_of(occurrence);
  const std::uint64_t end = occurrence.start + occurrence.length;
  const std::string_view strand = occurrence.reverse ? "-" : "+";
  if (layout_.format == MatchTableFormat::bed) {
    write_columns(output_, names, occurrence.start, end, occurrence.match, "0", strand);
  } else {
    write_columns(output_, occurrence.match, occurrence.length, names, occurrence.start, end,
                  strand);
  }
}

void OccurrenceWriter::write_sequence() {
  const std::uint64_t begin = reader_.record_offset(first_.record) + first_.start;
  output_.write("\t");
  for_each_text_piece(reader_, {begin, begin + first_.length},
                      [&](std::string_view letters) { output_.write(letters); });
}

}  // namespace exsa
