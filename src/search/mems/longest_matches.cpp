#include "search/mems/longest_matches.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <vector>

#include "search/mems/lane.h"
#include "search/mems/probe_runner.h"
#include "util/tasks.h"

namespace exsa {
namespace {

constexpr std::uint64_t kFirstHorizon = 1024;
constexpr std::uint64_t kHorizonGrowth = 16;
constexpr std::uint64_t kLeastWidth = 32;
constexpr std::uint64_t kLeastSlice = 16 * kKiB;
constexpr Caching kQueryCaching = {.bytes = 128 * kKiB, .block_bytes = 16 * kKiB};

/// Cuts the slices of the query that it draws from a queue into lanes, which never span a break.
class LaneCutter {
 public:
  LaneCutter(TaskQueue& slices, std::uint64_t slice_size, std::uint64_t width)
      : slices_(slices), slice_size_(slice_size), width_(width) {}

  std::optional<Lane> next(Lane::Context& context) {
    for (;;) {
      if (uncut_.begin >= uncut_.end) {
        const auto slice = slices_.next();
        if (!slice) return std::nullopt;
        uncut_ = {*slice * slice_size_,
                  std::min(context.query.length(), (*slice + 1) * slice_size_)};
      }
      const BreakRun run = context.query.break_run(uncut_.begin);
      if (uncut_.begin + context.lengths.begin > run.begin) {
        uncut_.begin = run.end();
        continue;
      }
      const Span starts{uncut_.begin,
                        std::min<std::uint64_t>({uncut_.begin + width_, uncut_.end, run.begin})};
      uncut_.begin = starts.end;
      return Lane(starts, run.begin, context);
    }
  }

 private:
  TaskQueue& slices_;
  std::uint64_t slice_size_;
  std::uint64_t width_;
  Span uncut_;
};

/// Finds the longest matches whose lengths lie in one range.
class Pass {
 public:
  Pass(const BatchJob& job, Span lengths)
      : reference_(job.reference),
        query_(job.queries.text()),
        lengths_(lengths),
        workspace_(job.workspace),
        is_mapped_(reference_.is_mapped(Part::sa)),
        slice_size_(std::max(kLeastSlice, lengths.end)) {}

  /// Returns whether there may be longer matches.
  bool run(const MatchVisitor& visit) {
    // In memory, each thread runs a few lanes. On disk, all share the sweeps of one large batch.
    run_tasks(is_mapped_ ? workspace_.threads() : 1, divide_up(query_.length, slice_size_),
              [&](TaskQueue& slices) { work(slices, visit); });
    return met_longer_match_;
  }

 private:
  void work(TaskQueue& slices, const MatchVisitor& visit) {
    MemoryBudget& budget = workspace_.memory();
    TextReader query(query_, budget, kQueryCaching);
    TextReader shifted(query_, budget, kQueryCaching);
    ProbeRunner runner(reference_, query_, lengths_.begin, is_mapped_ ? 1 : workspace_.threads(),
                       workspace_);
    const std::span probes =
        runner.reserve(is_mapped_ ? 128 * kKiB : budget.available() / 8 * 7, sizeof(Lane));
    const Buffer<Lane> lanes(budget, probes.size());
    LaneCutter cutter(slices, slice_size_, lane_width(lanes.size()));

    std::vector<ExactMatch> matches;
    const auto collect = [&](const ExactMatch& match) {
      matches.push_back(match);
      if (matches.size() < 1024) return;
      visit(matches);
      matches.clear();
    };
    Lane::Context context{lengths_, query, shifted, collect};
    for (std::size_t count = 0;;) {
      for (std::optional<Lane> lane; count < lanes.size() && (lane = cutter.next(context));) {
        lanes[count++] = *lane;
      }
      if (count == 0) break;
      for (std::size_t at = 0; at < count; ++at) probes[at] = lanes[at].next_probe(context);
      runner.run(count);
      // Lanes stay in the order of the query, which is thus read in sweeps as well.
      const std::size_t probed = std::exchange(count, 0);
      for (std::size_t at = 0; at < probed; ++at) {
        if (lanes[at].advance(probes[at], context)) lanes[count++] = lanes[at];
      }
    }
    visit(matches);
    if (context.met_longer_match) met_longer_match_ = true;
  }

  /// Sweeps pay only with many probes, so for them the first pass cuts a short query finely.
  std::uint64_t lane_width(std::uint64_t lanes) const {
    if (is_mapped_ || lengths_.end > kFirstHorizon) return lengths_.end;
    return std::min(std::max(query_.length / lanes, kLeastWidth), lengths_.end);
  }

  const Reference& reference_;
  const PackedText& query_;
  Span lengths_;
  Workspace& workspace_;
  bool is_mapped_;
  std::uint64_t slice_size_;
  std::atomic<bool> met_longer_match_ = false;
};

}  // namespace

void find_longest_matches(const BatchJob& job, const MatchVisitor& visit) {
  if (job.min_length >= job.queries.text().length) return;
  // Small buffers bring the horizon closer too, so that small inputs can take several passes.
  const std::uint64_t horizon = job.workspace.buffer_bytes(64 * kFirstHorizon) / 64;
  Span lengths{job.min_length, std::max(horizon, 4 * job.min_length)};
  while (Pass(job, lengths).run(visit)) {
    lengths = {lengths.end, lengths.end * kHorizonGrowth};
  }
}

}  // namespace exsa
