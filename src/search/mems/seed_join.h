#pragma once

#include <cstdint>
#include <span>

#include "search/mems/matches.h"
#include "search/mems/probe_runner.h"
#include "search/mems/seeds.h"

namespace exsa {

/// The start or the end of a match that has several seeds. Along a diagonal, they alternate.
struct MatchEdge {
  std::uint64_t diagonal;  ///< The reference's position less the query's, plus the query's length.
  Position query;
};

/// Joins seeds of the queries with their occurrences in the reference, a batch at a time.
///
/// Equal seeds share a probe. They are sorted by each flank, so an occurrence can pass over all
/// those whose match goes on to the next seed, and meets only those that start or end one.
///
/// Memory: Most of what the budget has left.
class SeedJoin {
 public:
  SeedJoin(const BatchJob& job, const SeedShape& shape, MatchSorter& matches,
           SharedSorter<MatchEdge>& edges);

  /// Seeds come in order of `word`, their first letters, and then of their flanks and positions.
  void add(std::uint64_t word, const SeedFlanks& flanks, Position position);
  void flush();

 private:
  /// Equal seeds with equal flanks at equal distances: a whole tandem repeat takes a few of these.
  struct SeedRun {
    SeedFlanks flanks;
    Position first;
    std::uint64_t stride;
    std::uint64_t count;
  };
  struct Feeders;

  bool is_latest_seed(std::uint64_t word, Position position);
  void close_group();
  void join(std::size_t probe, Position position, const SeedFlanks& flanks, Feeders& feeders) const;
  void emit(const SeedRun& run, Position position, const SeedFlanks& flanks,
            Feeders& feeders) const;
  MatchEdge edge(Position query, Position reference) const;

  const BatchJob& job_;
  SeedShape shape_;
  MatchSorter& matches_;
  SharedSorter<MatchEdge>& edges_;
  TextReader query_;
  ProbeRunner runner_;
  std::span<Probe> probes_;
  Buffer<std::uint32_t> group_starts_;  ///< Where each probe's runs begin.
  Buffer<SeedRun> runs_;
  Buffer<std::uint32_t> by_right_flank_;  ///< The numbers of each group's runs, in that order.
  std::size_t probe_count_ = 0;
  std::uint32_t run_count_ = 0;
};

}  // namespace exsa
