#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "exsa/common.h"
#include "exsa/distances.h"
#include "exsa/extensions.h"
#include "exsa/kmers.h"
#include "exsa/reader.h"
#include "exsa/records.h"
#include "formats/output.h"

// The plain tables of the analyses. Each function writes its table's header, if it has one, and
// returns the callback that writes a row.

#include "exsa/observer.h"

namespace exsa {

template <class Row>
using RowWriter = std::function<void(const Row&)>;

RowWriter<ProfilePoint> profile_table(Output& output);
RowWriter<PairLength> matrix_table(IndexReader& reader, Output& output);
RowWriter<PairDistance> distance_table(IndexReader& reader, Output& output);
/// A square matrix in PHYLIP's relaxed layout, of these genomes or else of all. It takes the pairs
/// of DistanceOptions::square. The first name that does not suit the strict layout gets a warning.
RowWriter<PairDistance> phylip_matrix(IndexReader& reader, std::span<const std::string> genomes,
                                      Output& output, Observer& observer);
/// What `Kmer::letters` lacks of `k` comes from the reader.
RowWriter<Kmer> kmer_table(IndexReader& reader, std::uint64_t k, Output& output);
KmerByGenomeVisitor kmer_by_genome_table(IndexReader& reader, std::uint64_t k, Output& output);
/// As `jellyfish histo` writes it.
RowWriter<SpectrumPoint> spectrum_table(Output& output);
RowWriter<Period> period_table(IndexReader& reader, Output& output);
RowWriter<Extension> extension_table(Output& output);

}  // namespace exsa
