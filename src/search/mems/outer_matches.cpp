#include "search/mems/outer_matches.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "extmem/memory/plan.h"
#include "search/mems/match_walk.h"
#include "search/mems/sampled_matches.h"
#include "util/tasks.h"

namespace exsa {
namespace {

// A pass finds the matches up to some length, its horizon. Each further pass looks 16 times as far.
constexpr std::uint64_t kFirstHorizon = 1024;
constexpr std::uint64_t kHorizonGrowth = 16;
constexpr std::uint64_t kLeastSlice = 16 * kKiB;
constexpr Caching kQueryCaching = {.bytes = 192 * kKiB, .block_bytes = 16 * kKiB};
constexpr Caching kIndexCaching = Caching::random(384 * kKiB);
constexpr MemoryNeed kWalker = thread_need("the caches of its walks", 2 * kMiB);
/// The pages of so many searches stay in the cache from one step to the next.
constexpr std::size_t kPagedWalks = 8;
/// A walk takes a search for about this many positions.
constexpr std::uint64_t kPositionsPerSearch = 16;

/// Finds the outer matches that start in some spans of the query, and whose lengths lie in a range.
class WalkingPass {
 public:
  WalkingPass(const MatchingJob& job, const Spool<Span>& starts, Span lengths,
              const Progress& progress)
      : job_(job), lengths_(lengths), progress_(progress), spans_(starts) {}

  /// Returns whether there may be longer matches.
  bool run(const MatchVisitor& visit) {
    const std::uint64_t slices = divide_up(job_.positions.size(), kLeastSlice);
    run_tasks(MemoryPlan(job_.workspace(), {kWalker}).threads(), slices,
              [&](TaskQueue&) { work(visit); });
    return met_longer_match_;
  }

 private:
  void work(const MatchVisitor& visit) {
    MemoryBudget& budget = job_.workspace().memory();
    TextReader query(job_.queries.text(), budget, kQueryCaching);
    TextReader shifted(job_.queries.text(), budget, kQueryCaching);
    BinarySearch search(job_.access.index(), budget, kIndexCaching, kIndexCaching, job_.only);
    MatchCollector collector(job_, visit);
    MatchWalk::Context context{lengths_, search.text(), query, shifted,
                               [&](const ExactMatch& match) { collector.add({match}); }};
    const std::size_t most = job_.access.fits() ? BinarySearch::kInFlight : kPagedWalks;
    std::vector<MatchWalk> walks;
    std::vector<TextPattern> patterns(most);
    std::vector<LongestMatch> found(most);
    for (Span uncut;;) {
      while (walks.size() < most && add_walk(uncut, context, walks)) {
      }
      if (walks.empty()) break;
      for (std::size_t at = 0; at < walks.size(); ++at)
        patterns[at] = walks[at].next_pattern(context);
      search.find_longest<TextPattern>({patterns.data(), walks.size()}, found, lengths_.begin);
      std::size_t going_on = 0;
      for (std::size_t at = 0; at < walks.size(); ++at) {
        if (walks[at].advance(patterns[at].start, found[at], context))
          walks[going_on++] = walks[at];
      }
      walks.erase(walks.begin() + static_cast<std::ptrdiff_t>(going_on), walks.end());
    }
    collector.flush();
    if (context.met_longer_match) met_longer_match_ = true;
  }

  /// Cuts the next piece, which never spans a break, off `uncut` or off a new slice.
  bool add_walk(Span& uncut, MatchWalk::Context& context, std::vector<MatchWalk>& walks) {
    while (uncut.begin < uncut.end || draw_slice(uncut)) {
      const BreakRun run = context.query.break_run(uncut.begin);
      if (uncut.begin + lengths_.begin > run.begin) {
        uncut.begin = run.end();
        continue;
      }
      const Span starts{
          uncut.begin, std::min<std::uint64_t>({uncut.begin + lengths_.end, uncut.end, run.begin})};
      uncut.begin = starts.end;
      walks.emplace_back(starts, run.begin, context);
      return true;
    }
    return false;
  }

  bool draw_slice(Span& slice) {
    const std::lock_guard lock(mutex_);
    if (undrawn_.size() == 0) {
      if (spans_.empty()) return false;
      undrawn_ = *spans_;
      ++spans_;
    }
    slice = {undrawn_.begin,
             std::min(undrawn_.end, undrawn_.begin + std::max(kLeastSlice, lengths_.end))};
    undrawn_.begin = slice.end;
    progress_(share(slice.begin - job_.positions.begin, job_.positions.size()));
    return true;
  }

  const MatchingJob& job_;
  Span lengths_;
  const Progress& progress_;
  std::mutex mutex_;
  Spool<Span>::Reader spans_;
  Span undrawn_;
  std::atomic<bool> met_longer_match_ = false;
};

}  // namespace

void find_outer_matches(const MatchingJob& job, const MatchVisitor& visit,
                        const Progress& progress) {
  if (job.min_length >= job.positions.size()) return;
  Workspace& workspace = job.workspace();
  Spool<Span> starts(workspace, {job.queries.position_bits(), job.queries.position_bits()});
  double done = 0;
  if (job.access.sweeps()) {
    done = 0.9;
    sample_outer_matches(job, visit, starts, part_of(progress, 0, done));
  } else {
    job.access.expect(job.positions.size() / kPositionsPerSearch);
    starts.push(job.positions);
  }
  starts.finish();
  if (starts.size() == 0) return;

  // Small buffers bring the horizon closer too, so that small inputs can take several passes.
  const std::uint64_t horizon = workspace.buffer_bytes(64 * kFirstHorizon) / 64;
  const Progress walking = part_of(progress, done, 1);
  Span lengths{job.min_length, std::max(horizon, 4 * job.min_length)};
  while (WalkingPass(job, starts, lengths, walking).run(visit)) {
    lengths = {lengths.end, lengths.end * kHorizonGrowth};
  }
}

}  // namespace exsa
