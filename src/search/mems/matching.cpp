#include "search/mems/matching.h"

#include <algorithm>
#include <array>

#include "exsa/error.h"
#include "search/mems/longest_matches.h"
#include "search/mems/matches.h"

namespace exsa {
namespace {

/// How both strands come to be searched: from the side of the queries, of the index, or not at all.
struct Strands {
  bool two_in_queries;
  Reference::Strands in_reference;
};

void for_each_batch(const StoredIndex& index, const QuerySource& source, Strands strands,
                    std::uint64_t min_length, Workspace& workspace,
                    const std::function<void(const BatchJob&)>& work) {
  Reference reference(index, strands.in_reference, workspace);
  QueryBatch queries(index.codes(), strands.two_in_queries, workspace);
  std::uint64_t positions = 0;
  for (bool has_more = true; has_more;) {
    queries.restart();
    while (has_more && queries.has_room()) has_more = source(queries);
    if (queries.size() == 0) return;
    queries.finish();
    reference.map_for(positions += queries.text().length, workspace);
    work({reference, queries, min_length, workspace});
  }
}

QueryStrand describe(const QueryBatch& queries, std::uint64_t query, bool reverse) {
  return {.query = queries.first_number() + query,
          .name = queries.name(query),
          .length = queries.strand(query, reverse).size(),
          .reverse = reverse};
}

void report_strand(const QueryStrand& strand, Span positions, MatchSorter& matches,
                   Catalog& catalog, const MemReceiver& receiver) {
  receiver.begin(strand);
  for (; !matches.empty() && matches->query < positions.end; ++matches) {
    const Locus locus = catalog.locate(matches->reference, matches->length);
    receiver.add({.query = strand.query,
                  .query_start = strand.reverse ? positions.end - matches->query - matches->length
                                                : matches->query - positions.begin,
                  .record = locus.record,
                  .start = locus.start,
                  .length = matches->length,
                  .reverse = strand.reverse});
  }
}

void match_batch(const BatchJob& job, MemKind kind, const MemReceiver& receiver) {
  const QueryBatch& queries = job.queries;
  MatchSorter matches(
      job.workspace, job.sorter_memory(),
      {queries.position_bits(), job.reference.position_bits(), queries.length_bits()});
  constexpr std::array kAdders{add_mems, add_mums, add_smems, add_reference_mums};
  kAdders.at(static_cast<std::size_t>(kind))(job, matches);
  matches.sort();

  MemoryBudget& budget = job.workspace.memory();
  Catalog catalog(job.reference.index(), budget, budget.available() / 2);
  for (std::uint64_t query = 0; query < queries.size(); ++query) {
    for (const bool reverse : {false, true}) {
      if (reverse && !queries.two_strands()) continue;
      report_strand(describe(queries, query, reverse), queries.strand(query, reverse), matches,
                    catalog, receiver);
    }
  }
}

/// The longest match from a position is the rest of one that lies inside no other.
void measure_batch(const BatchJob& job, const StatisticsReceiver& receiver) {
  struct Interval {
    Position start;
    std::uint64_t length;
  };
  const QueryBatch& queries = job.queries;
  SharedSorter<Interval> intervals(job.workspace, job.sorter_memory(),
                                   {queries.position_bits(), queries.length_bits()});
  find_longest_matches(job, intervals, [&](const ExactMatch& match) {
    return Interval{queries.forward_start(match.query, match.length), match.length};
  });

  intervals.sort();
  for (std::uint64_t query = 0; query < queries.size(); ++query) {
    receiver.begin(describe(queries, query, false));
    const Span strand = queries.strand(query, false);
    Span reach;
    for (; !intervals.empty() && intervals->start < strand.end; ++intervals) {
      const std::uint64_t start = intervals->start - strand.begin;
      if (start + intervals->length <= reach.end) continue;
      receiver.add({reach.begin, start}, reach.end);
      reach = {start, start + intervals->length};
    }
    receiver.add({reach.begin, strand.size()}, reach.end);
  }
}

}  // namespace

void match_queries(const StoredIndex& index, const QuerySource& source, const MemOptions& options,
                   Workspace& workspace, const MemReceiver& receiver) {
  if (options.min_length == 0) throw UsageError("the least length of a match must be 1 or more");
  const Strands strands{
      .two_in_queries = index.shape().alphabet == Alphabet::dna && !options.forward_only,
      .in_reference = Reference::Strands::forward};
  for_each_batch(index, source, strands, options.min_length, workspace,
                 [&](const BatchJob& job) { match_batch(job, options.kind, receiver); });
}

void measure_queries(const StoredIndex& index, const QuerySource& source, bool forward_only,
                     Workspace& workspace, const StatisticsReceiver& receiver) {
  const IndexShape& shape = index.shape();
  const Strands strands{
      .two_in_queries = shape.alphabet == Alphabet::dna && !forward_only && !shape.both_strands,
      .in_reference = forward_only ? Reference::Strands::forward : Reference::Strands::all};
  for_each_batch(index, source, strands, 1, workspace,
                 [&](const BatchJob& job) { measure_batch(job, receiver); });
}

}  // namespace exsa
