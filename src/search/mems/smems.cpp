#include "search/mems/longest_matches.h"
#include "search/mems/matches.h"
#include "search/mems/probe_runner.h"

namespace exsa {
namespace {

/// Sorts the matches of both strands along the forward one, each after all that contain it.
struct Candidate {
  Position forward_start;
  std::uint64_t shortness;  ///< The length's complement.
  Position query;
  Position reference;
};

/// Sorts matches of the same letters together, as far as one occurrence tells.
struct Smem {
  Position reference;
  std::uint64_t length;
  Position query;
};

void drop_contained(const BatchJob& job, Sorter<Smem>& smems) {
  const QueryBatch& queries = job.queries;
  const std::uint64_t longest = low_bits(queries.length_bits());
  SharedSorter<Candidate> candidates(job.workspace, job.sorter_memory(),
                                     {queries.position_bits(), queries.length_bits(),
                                      queries.position_bits(), job.reference.position_bits()});
  find_longest_matches(job, candidates, [&](const ExactMatch& match) {
    return Candidate{queries.forward_start(match.query, match.length), longest - match.length,
                     match.query, match.reference};
  });

  Span kept;
  for (candidates.sort(); !candidates.empty(); ++candidates) {
    const Position start = candidates->forward_start;
    const Span span{start, start + longest - candidates->shortness};
    // The other strand may have the same part of the query.
    if (span.end <= kept.end && span != kept) continue;
    kept = span;
    smems.push({candidates->reference, span.size(), candidates->query});
  }
}

/// Adds every occurrence of each SMEM. Equal ones share a probe, as they may be many and long.
class OccurrenceFinder {
 public:
  OccurrenceFinder(const BatchJob& job, MatchSorter& matches)
      : matches_(matches),
        text_(job.reference.index().text(), job.workspace.memory(), Caching::random(0)),
        runner_(job.reference, job.queries.text(), 0, job.workspace.threads(), job.workspace),
        probes_(runner_.reserve(job.batch_memory(), sizeof(Position) + sizeof(std::uint32_t))),
        starts_(job.workspace.memory(), probes_.size()),
        group_starts_(job.workspace.memory(), probes_.size() + 1) {}

  void add(const Smem& smem) {
    if (smem.reference != latest_.reference || smem.length != latest_.length) {
      probes_[probe_count_++] =
          Probe::all_ranks(smem.query, smem.length, text_.word(smem.reference));
      latest_ = smem;
    } else if (probe_count_ == 0) {
      probes_[probe_count_++] = last_finished_;
    }
    starts_[start_count_++] = smem.query;
    group_starts_[probe_count_] = start_count_;
    if (start_count_ == starts_.size()) flush();
  }

  void flush() {
    if (probe_count_ == 0) return;
    runner_.run(probe_count_);
    last_finished_ = probes_[probe_count_ - 1];
    runner_.locate(probe_count_, [&](std::span<const std::uint64_t> found, TextReader&) {
      MatchSorter::Feeder feeder(matches_);
      for (const std::uint64_t key : found) {
        const std::size_t probe = ReadKey::number(key);
        for (std::size_t at = group_starts_[probe]; at < group_starts_[probe + 1]; ++at) {
          feeder.push({starts_[at], ReadKey::place(key), probes_[probe].length});
        }
      }
      feeder.flush();
    });
    probe_count_ = start_count_ = 0;
  }

 private:
  MatchSorter& matches_;
  TextReader text_;
  ProbeRunner runner_;
  std::span<Probe> probes_;
  Buffer<Position> starts_;
  Buffer<std::uint32_t> group_starts_;  ///< Where each probe's starts begin.
  std::size_t probe_count_ = 0;
  std::uint32_t start_count_ = 0;
  Smem latest_{};
  Probe last_finished_;
};

}  // namespace

void add_smems(const BatchJob& job, MatchSorter& matches) {
  Sorter<Smem> smems(
      job.workspace, job.sorter_memory(),
      {job.reference.position_bits(), job.queries.length_bits(), job.queries.position_bits()});
  drop_contained(job, smems);
  OccurrenceFinder finder(job, matches);
  for (smems.sort(); !smems.empty(); ++smems) finder.add(*smems);
  finder.flush();
}

}  // namespace exsa
