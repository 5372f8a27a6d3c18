#include "analysis_options.h"

#include <algorithm>

namespace exsa::cli {

OccurrenceLayout occurrence_layout(const Arguments& arguments) {
  return {.format = arguments.choice<MatchTableFormat>("format", {"tsv", "bed", "fasta"}),
          .sequence = arguments.has("sequence")};
}

std::uint64_t min_count(const Arguments& arguments, std::uint64_t least) {
  return std::max(least, arguments.number("min-count").value_or(0));
}

std::optional<std::uint64_t> max_count(const Arguments& arguments, std::uint64_t least) {
  return arguments.number("max-count", min_count(arguments, least));
}

void note_missing_strand(const Arguments& arguments, const Index& index) {
  if (index.alphabet() != Alphabet::dna || index.both_strands()) return;
  arguments.notice(
      "this index has the forward strand only, so reverse complements are left out; build it with "
      "--both-strands --force to see them");
}

}  // namespace exsa::cli
