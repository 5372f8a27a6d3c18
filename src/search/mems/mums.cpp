#include <algorithm>

#include "search/mems/longest_matches.h"
#include "search/mems/matches.h"
#include "search/mems/probe_runner.h"

namespace exsa {
namespace {

/// Sorts the matches of one strand along the reference, each after all that contain it there.
struct Candidate {
  Position strand;  ///< Where that strand of the query begins.
  Position reference;
  std::uint64_t shortness;  ///< The length's complement.
  Position query;
};

/// Keeps the matches that have one occurrence in the reference.
class UniqueFilter {
 public:
  UniqueFilter(const BatchJob& job, MatchSorter& matches)
      : matches_(matches),
        query_(job.queries.text(), job.workspace.memory(), Caching::random(128 * kKiB)),
        runner_(job.reference, job.queries.text(), 0, job.workspace.threads(), job.workspace),
        probes_(runner_.reserve(job.batch_memory(), 0)) {}

  void add(Position start, std::uint64_t length) {
    probes_[count_++] = Probe::all_ranks(start, length, query_.word(start));
    if (count_ == probes_.size()) flush();
  }

  void flush() {
    runner_.run(count_);
    for (const Probe& probe : probes_.first(std::exchange(count_, 0))) {
      if (probe.matches_met == 1) matches_.push({probe.start, probe.position, probe.length});
    }
  }

 private:
  MatchSorter& matches_;
  TextReader query_;
  ProbeRunner runner_;
  std::span<Probe> probes_;
  std::size_t count_ = 0;
};

}  // namespace

// A MUM is a longest match. If it came twice in the query, the other copy would be part of a
// longest match too, and that one's only occurrence would contain the MUM's.
void add_mums(const BatchJob& job, MatchSorter& matches) {
  const QueryBatch& queries = job.queries;
  const std::uint64_t longest = low_bits(queries.length_bits());
  SharedSorter<Candidate> candidates(job.workspace, job.sorter_memory(),
                                     {queries.position_bits(), job.reference.position_bits(),
                                      queries.length_bits(), queries.position_bits()});
  find_longest_matches(job, candidates, [&](const ExactMatch& match) {
    return Candidate{queries.place(match.query).strand.begin, match.reference,
                     longest - match.length, match.query};
  });

  UniqueFilter filter(job, matches);
  for (candidates.sort(); !candidates.empty();) {
    const Position strand = candidates->strand;
    for (Position covered_end = 0; !candidates.empty() && candidates->strand == strand;) {
      const Candidate candidate = *candidates;
      ++candidates;
      const std::uint64_t length = longest - candidate.shortness;
      if (candidate.reference + length <= covered_end) continue;
      covered_end = candidate.reference + length;
      const bool has_twin = !candidates.empty() && candidates->strand == strand &&
                            candidates->reference == candidate.reference &&
                            candidates->shortness == candidate.shortness;
      if (!has_twin) filter.add(candidate.query, length);
    }
  }
  filter.flush();
}

// A longer match over the same part of the query would hold a second copy in the reference, so
// these are longest matches too.
void add_reference_mums(const BatchJob& job, MatchSorter& matches) {
  const QueryBatch& queries = job.queries;
  MatchSorter longest(
      job.workspace, job.sorter_memory(),
      {queries.position_bits(), job.reference.position_bits(), queries.length_bits()});
  find_longest_matches(job, longest, std::identity());
  UniqueFilter filter(job, matches);
  for (longest.sort(); !longest.empty(); ++longest) filter.add(longest->query, longest->length);
  filter.flush();
}

}  // namespace exsa
