#include "analysis/matches/match_writer.h"

#include "analysis/columns.h"
#include "index/extract.h"

namespace exsa {

MatchWriter::MatchWriter(const StoredIndex& index, Workspace& workspace, const MatchLayout& layout,
                         Output& output)
    : index_(index),
      budget_(workspace.memory()),
      layout_(layout),
      output_(output),
      text_(index.text(), budget_, {.bytes = 256 * kKiB, .block_bytes = 16 * kKiB}) {
  if (layout.format != MatchFormat::tsv) return;
  output.print("#match\tlength\tgenome\trecord\tstart\tend\tstrand{}\n",
               layout.sequence ? "\tsequence" : "");
}

void MatchWriter::write(const Occurrence& occurrence) {
  // Rows jump between records, so the catalog waits for the memory that the search gives back.
  if (!catalog_) catalog_.emplace(index_, budget_, budget_.available() / 2);
  if (layout_.format == MatchFormat::fasta && occurrence.start != occurrence.first) return;
  const Locus locus = catalog_->locate(occurrence.start, occurrence.length);
  if (layout_.format != MatchFormat::fasta) return write_row(occurrence, locus);
  write_fasta(fmt::format("{} {}:{}-{}", occurrence.match, catalog_->display_name(locus.record),
                          locus.start + 1, locus.start + occurrence.length),
              {{occurrence.first, occurrence.first + occurrence.length}}, text_, output_);
}

void MatchWriter::write_row(const Occurrence& occurrence, const Locus& locus) {
  const std::uint64_t end = locus.start + occurrence.length;
  const std::string_view strand = occurrence.reverse ? "-" : "+";
  if (layout_.format == MatchFormat::bed) {
    write_columns(output_, catalog_->display_name(locus.record), locus.start, end, occurrence.match,
                  "0", strand);
  } else {
    write_columns(output_, occurrence.match, occurrence.length,
                  catalog_->genome_name(catalog_->genome_of(locus.record)),
                  catalog_->record_name(locus.record), locus.start, end, strand);
  }
  if (layout_.sequence) {
    output_.write("\t");
    write_letters(output_, text_, {occurrence.first, occurrence.first + occurrence.length});
  }
  output_.write("\n");
}

}  // namespace exsa
