#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "exsa/reader.h"
#include "formats/output.h"

// Tables whose rows have a name or a k-mer, and then a column of counts for each genome.

namespace exsa {

/// Writes the header line: `#`, the first column's title, and the names of all genomes.
void write_genome_header(std::string_view title, IndexReader& reader, Output& output);

/// Appends a tab and a number for each count.
void append_genome_counts(std::span<const std::uint64_t> counts, std::string& row);
/// Writes the same and ends the row, in memory that does not grow with the genomes.
void write_genome_counts(std::span<const std::uint64_t> counts, Output& output);

}  // namespace exsa
