#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "command.h"
#include "exsa/index.h"
#include "formats/occurrence_writer.h"

// What the commands that pass over a whole index have in common.

namespace exsa::cli {

inline constexpr Option kMatchFormatOption{"format", "FORMAT", "tsv (default), bed or fasta"};
inline constexpr Option kSequenceOption{"sequence", "", "add the string as a last column"};
inline constexpr Option kMinCountOption{"min-count", "N", "only those that occur N times or more"};
inline constexpr Option kMaxCountOption{"max-count", "N", "only those that occur N times or fewer"};
inline constexpr Option kGenomesOption{"genomes", "A,B", "compare only these genomes", true};

/// Splits each value of the option at its commas, unless it is the name of a genome as it stands.
std::vector<std::string> genome_names(const Arguments& arguments, std::string_view option,
                                      std::span<const Index> indexes);
inline std::vector<std::string> genome_names(const Arguments& arguments, std::string_view option,
                                             const Index& index) {
  return genome_names(arguments, option, {&index, 1});
}

OccurrenceLayout occurrence_layout(const Arguments& arguments);

/// The values of kMinCountOption and kMaxCountOption, for strings that occur at least `least`
/// times.
std::uint64_t min_count(const Arguments& arguments, std::uint64_t least);
std::optional<std::uint64_t> max_count(const Arguments& arguments, std::uint64_t least);

/// Says so if the index is of DNA, and lacks the reverse strand. It is for the analyses that do not
/// compare genomes; the calls of the others give a warning.
void note_missing_strand(const Arguments& arguments, const Index& index);

}  // namespace exsa::cli
