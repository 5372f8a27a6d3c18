#include "analysis_options.h"

#include <algorithm>

namespace exsa::cli {

MatchLayout match_layout(const Arguments& arguments) {
  return {.format = arguments.choice<MatchFormat>("format", {"tsv", "bed", "fasta"}),
          .sequence = arguments.has("sequence")};
}

CountRange count_range(const Arguments& arguments, std::uint64_t least) {
  least = std::max(least, arguments.number("min-count").value_or(0));
  return {.least = least, .most = arguments.number("max-count", least).value_or(kAllOnes)};
}

void note_missing_strand(const Arguments& arguments, const Index& index) {
  if (index.alphabet() != Alphabet::dna || index.both_strands()) return;
  arguments.notice(
      "this index has the forward strand only, so reverse complements are left out; build it with "
      "--both-strands to see them");
}

}  // namespace exsa::cli
