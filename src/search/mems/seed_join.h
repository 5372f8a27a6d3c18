#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/lookup/lookups.h"
#include "search/mems/job.h"
#include "search/mems/seeds.h"

namespace exsa {

/// The start or the end of a match that has several seeds. Along a diagonal, they alternate.
struct MatchEdge {
  std::uint64_t diagonal;  ///< The reference's position less the query's, plus the query's length.
  Position query;
};

/// Equal seeds with equal flanks at equal distances: a whole tandem repeat takes a few of these.
struct SeedRun {
  static constexpr std::size_t kWords = 4;
  static constexpr std::uint64_t kMostCount = low_bits(24);

  SeedFlanks flanks;
  std::uint64_t first : 40;
  std::uint64_t count : 24;
  std::uint64_t stride : 40;
  /// The number of the run that would stand here if its group were sorted by the right flanks.
  std::uint64_t by_right_flank : 24;
};

/// One thread's way to look up seeds of the queries. Equal seeds share a look-up, whose words are
/// the key and then their SeedRuns, in the order of the left flanks.
class SeedGrouper {
 public:
  static constexpr std::uint64_t kMemory = 320 * kKiB;

  SeedGrouper(const MatchingJob& job, const SeedShape& shape, Lookups& lookups);

  /// Seeds come in order of `word`, their first letters, and then of their flanks and positions.
  void add(std::uint64_t word, const SeedFlanks& flanks, Position position);
  void finish();

 private:
  bool is_latest_seed(std::uint64_t word, Position position);
  void ask_for_group();

  SeedShape shape_;
  TextReader query_;
  Lookups::Asker asker_;
  std::size_t most_runs_;
  std::uint64_t word_ = 0;
  std::vector<SeedRun> runs_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint64_t> words_;
};

/// Joins those seeds with their occurrences in the reference. As they are sorted by each flank, an
/// occurrence can pass over all whose match goes on to the next seed, and meets only those that
/// start or end one.
class SeedJoin final : public LookupVisitor {
 public:
  SeedJoin(const MatchingJob& job, const SeedShape& shape, TextReader& reference,
           MatchSorter& matches, SharedSorter<MatchEdge>& edges);

  void visit(const Lookup& lookup, const Found& found) override;
  void finish() override;

 private:
  void join(std::span<const std::uint64_t> runs, Position position);
  void emit(const SeedRun& run, Position position, const SeedFlanks& flanks);
  MatchEdge edge(Position query, Position reference) const;

  const MatchingJob& job_;
  SeedShape shape_;
  TextReader& reference_;
  MatchSorter::Feeder matches_;
  SharedSorter<MatchEdge>::Feeder edges_;
};

}  // namespace exsa
