#include "search/mems/matches.h"
#include "search/mems/occurrences.h"
#include "search/mems/outer_matches.h"

namespace exsa {
namespace {

constexpr double kOuterMatchesShare = 0.85;

/// Sorts the matches of one strand along the reference, each after all that contain it there.
struct MumCandidate {
  Position strand;  ///< Where that strand of the query begins.
  Position reference;
  std::uint64_t shortness;  ///< The length's complement.
  Position query;
  std::uint64_t copies;
};

/// Sorts matches along the query.
struct QueuedMatch {
  Position query;
  Position reference;
  std::uint64_t length;
  std::uint64_t copies;
};

QueuedMatch queued(const OuterMatch& match) {
  return {match.query, match.reference, match.length, static_cast<std::uint64_t>(match.copies)};
}

FieldBits<QueuedMatch> queued_bits(const MatchingJob& job) {
  return {job.queries.position_bits(), job.shape().position_bits(), job.queries.length_bits(), 2};
}

void add_unique_in_reference(const MatchingJob& job, Sorter<QueuedMatch>& queue,
                             MatchSorter& matches, const Progress& progress) {
  queue.sort();
  const auto next = [&](OuterMatch& match) {
    if (queue.empty()) return false;
    match = {{queue->query, queue->reference, queue->length}, static_cast<Copies>(queue->copies)};
    ++queue;
    return true;
  };
  add_occurrences(job, next, queue.size(), Keep::unique_matches, matches,
                  part_of(progress, kOuterMatchesShare, 1));
}

// A MUM is an outer match. If it came twice in the query, the other copy would be part of an outer
// match too, and that one's only occurrence would contain the MUM's.
void queue_unique_in_query(const MatchingJob& job, Sorter<QueuedMatch>& queue,
                           const Progress& progress) {
  const QueryBatch& queries = job.queries;
  const std::uint64_t longest = low_bits(queries.length_bits());
  SharedSorter<MumCandidate> candidates(job.workspace(), job.sorter_memory(),
                                        {queries.position_bits(), job.shape().position_bits(),
                                         queries.length_bits(), queries.position_bits(), 2});
  const auto candidate_of = [&](const OuterMatch& match, QueryBatch::Reader& reader) {
    return MumCandidate{reader.strand_at(match.query).begin, match.reference,
                        longest - match.length, match.query,
                        static_cast<std::uint64_t>(match.copies)};
  };
  find_outer_matches(job, candidates, candidate_of, progress);

  for (candidates.sort(); !candidates.empty();) {
    const Position strand = candidates->strand;
    for (Position covered_end = 0; !candidates.empty() && candidates->strand == strand;) {
      const MumCandidate candidate = *candidates;
      ++candidates;
      const std::uint64_t length = longest - candidate.shortness;
      if (candidate.reference + length <= covered_end) continue;
      covered_end = candidate.reference + length;
      const bool has_twin = !candidates.empty() && candidates->strand == strand &&
                            candidates->reference == candidate.reference &&
                            candidates->shortness == candidate.shortness;
      if (!has_twin) queue.push({candidate.query, candidate.reference, length, candidate.copies});
    }
  }
}

}  // namespace

void add_mums(const MatchingJob& job, MatchSorter& matches, const Progress& progress) {
  Sorter<QueuedMatch> queue(job.workspace(), job.sorter_memory(), queued_bits(job));
  queue_unique_in_query(job, queue, part_of(progress, 0, kOuterMatchesShare));
  add_unique_in_reference(job, queue, matches, progress);
}

// A longer match over the same part of the query would hold a second copy in the reference, so
// these are outer matches too.
void add_reference_mums(const MatchingJob& job, MatchSorter& matches, const Progress& progress) {
  SharedSorter<QueuedMatch> queue(job.workspace(), job.sorter_memory(), queued_bits(job));
  find_outer_matches(
      job, queue, [](const OuterMatch& match, QueryBatch::Reader&) { return queued(match); },
      part_of(progress, 0, kOuterMatchesShare));
  add_unique_in_reference(job, queue, matches, progress);
}

}  // namespace exsa
