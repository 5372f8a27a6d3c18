#include "formats/analysis_tables.h"

#include "formats/columns.h"
#include "formats/letters.h"

namespace exsa {

RowWriter<ProfilePoint> profile_table(Output& output) {
  output.write("#genomes\tlength\n");
  return [&](const ProfilePoint& point) { write_row(output, point.genomes, point.length); };
}

RowWriter<PairLength> matrix_table(IndexReader& reader, Output& output) {
  output.write("#genome1\tgenome2\tlength\n");
  return [&](const PairLength& pair) {
    write_row(output, reader.genome_name(pair.first_genome), reader.genome_name(pair.second_genome),
              pair.length);
  };
}

RowWriter<Kmer> kmer_table(IndexReader& reader, std::uint64_t k, Output& output) {
  output.write("#kmer\tcount\n");
  return [&reader, k, &output](const Kmer& kmer) {
    output.write(kmer.letters);
    for_each_text_piece(reader, {kmer.position + kmer.letters.size(), kmer.position + k},
                        [&](std::string_view letters) { output.write(letters); });
    write_row(output, "", kmer.count);
  };
}

RowWriter<SpectrumPoint> spectrum_table(Output& output) {
  return [&](const SpectrumPoint& point) { output.print("{} {}\n", point.count, point.kmers); };
}

RowWriter<Period> period_table(IndexReader& reader, Output& output) {
  return [&](const Period& period) {
    write_row(output, reader.record_name(period.record), period.unit, period.copies);
  };
}

RowWriter<Extension> extension_table(Output& output) {
  return [&](const Extension& extension) { write_row(output, extension.length); };
}

}  // namespace exsa
