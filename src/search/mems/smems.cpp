#include "search/mems/matches.h"
#include "search/mems/occurrences.h"
#include "search/mems/outer_matches.h"

namespace exsa {
namespace {

/// Sorts the matches of both strands along the forward one, each after all that contain it.
struct SmemCandidate {
  Position forward_start;
  std::uint64_t shortness;  ///< The length's complement.
  Position query;
  Position reference;
  std::uint64_t copies;
};

}  // namespace

void add_smems(const MatchingJob& job, MatchSorter& matches, const Progress& progress) {
  const QueryBatch& queries = job.queries;
  const std::uint64_t longest = low_bits(queries.length_bits());
  SharedSorter<SmemCandidate> candidates(job.workspace(), job.sorter_memory(),
                                         {queries.position_bits(), queries.length_bits(),
                                          queries.position_bits(), job.shape().position_bits(), 2});
  const auto candidate_of = [&](const OuterMatch& match, QueryBatch::Reader& reader) {
    return SmemCandidate{reader.forward_start(match.query, match.length), longest - match.length,
                         match.query, match.reference, static_cast<std::uint64_t>(match.copies)};
  };
  find_outer_matches(job, candidates, candidate_of, part_of(progress, 0, 0.75));

  candidates.sort();
  Span kept;
  const auto next_smem = [&](OuterMatch& match) {
    for (; !candidates.empty(); ++candidates) {
      const SmemCandidate candidate = *candidates;
      const Span span{candidate.forward_start,
                      candidate.forward_start + longest - candidate.shortness};
      // A span within the last one kept is no SMEM, unless it is the same span on the other strand.
      if (span.end <= kept.end && span != kept) continue;
      kept = span;
      match = {{candidate.query, candidate.reference, span.size()},
               static_cast<Copies>(candidate.copies)};
      ++candidates;
      return true;
    }
    return false;
  };
  add_occurrences(job, next_smem, candidates.size(), Keep::all_occurrences, matches,
                  part_of(progress, 0.75, 1));
}

}  // namespace exsa
