#include "formats/analysis_tables.h"

#include <algorithm>
#include <set>
#include <utility>

#include "formats/columns.h"
#include "formats/genome_columns.h"
#include "formats/letters.h"
#include "util/table_names.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::size_t kPhylipNameBytes = 10;  ///< In its strict format.
constexpr std::string_view kNewickPunctuation = "():;,[]";

bool suits_strict_phylip(std::string_view name) {
  return name.size() <= kPhylipNameBytes && name.find_first_of(kNewickPunctuation) == name.npos;
}

void write_kmer(const Kmer& kmer, std::uint64_t k, IndexReader& reader, Output& output) {
  output.write(kmer.letters);
  for_each_text_piece(reader, {kmer.position + kmer.letters.size(), kmer.position + k},
                      [&](std::string_view letters) { output.write(letters); });
}

}  // namespace

RowWriter<ProfilePoint> profile_table(Output& output) {
  output.write("#genomes\tlength\n");
  return [&](const ProfilePoint& point) { write_row(output, point.genomes, point.length); };
}

RowWriter<PairLength> matrix_table(IndexReader& reader, Output& output) {
  output.write("#genome1\tgenome2\tlength\n");
  return [&](const PairLength& pair) {
    write_row(output, as_table_cell(reader.genome_name(pair.first_genome)),
              as_table_cell(reader.genome_name(pair.second_genome)), pair.length);
  };
}

RowWriter<PairDistance> distance_table(IndexReader& reader, Output& output) {
  output.write("#genome1\tgenome2\tshared\tkmers1\tkmers2\tjaccard\tidentity\n");
  return [&](const PairDistance& pair) {
    write_columns(output, as_table_cell(reader.genome_name(pair.first_genome)),
                  as_table_cell(reader.genome_name(pair.second_genome)), pair.shared,
                  pair.first_kmers, pair.second_kmers);
    output.print("\t{:.9f}\t{:.9f}\n", pair.jaccard, 1 - pair.distance);
  };
}

RowWriter<PairDistance> phylip_matrix(IndexReader& reader, std::span<const std::string> genomes,
                                      Output& output, Observer& observer) {
  std::set<std::uint64_t> named;
  for (const std::string& name : genomes) named.insert(reader.find_genome(name));
  const std::uint64_t size = named.empty() ? reader.index().genome_count() : named.size();
  output.print("{}\n", size);
  return [&reader, &output, &observer, size, column = std::uint64_t{0},
          has_warned = false](const PairDistance& pair) mutable {
    if (column == 0) {
      std::string name = reader.one_word_genome_name(pair.first_genome);
      if (!suits_strict_phylip(name) && !std::exchange(has_warned, true)) {
        observer.on_warning(fmt::format(
            "PHYLIP's own programs, such as neighbor, fail on the name {}, as they take ten "
            "letters and none of {}; for those, give the genomes such names with exsa build --list",
            in_quotes(name), kNewickPunctuation));
      }
      name.resize(std::max(name.size(), kPhylipNameBytes), ' ');
      output.write(name);
    }
    column = (column + 1) % size;
    output.print(" {:.9f}{}", pair.distance, column == 0 ? "\n" : "");
  };
}

RowWriter<Kmer> kmer_table(IndexReader& reader, std::uint64_t k, Output& output) {
  output.write("#kmer\tcount\n");
  return [&reader, k, &output](const Kmer& kmer) {
    write_kmer(kmer, k, reader, output);
    write_row(output, "", kmer.count);
  };
}

KmerByGenomeVisitor kmer_by_genome_table(IndexReader& reader, std::uint64_t k, Output& output) {
  write_genome_header("kmer", reader, output);
  return [&reader, k, &output](const Kmer& kmer, std::span<const std::uint64_t> counts) {
    write_kmer(kmer, k, reader, output);
    write_genome_counts(counts, output);
  };
}

RowWriter<SpectrumPoint> spectrum_table(Output& output) {
  return [&](const SpectrumPoint& point) { output.print("{} {}\n", point.count, point.kmers); };
}

RowWriter<Period> period_table(IndexReader& reader, Output& output) {
  return [&](const Period& period) {
    write_row(output, as_table_cell(reader.record_name(period.record)), period.unit, period.copies);
  };
}

RowWriter<Extension> extension_table(Output& output) {
  return [&](const Extension& extension) { write_row(output, extension.length); };
}

}  // namespace exsa
