#include "analysis/tree/tree.h"

#include <fmt/format.h>

#include <vector>

#include "analysis/scan/interval_stack.h"
#include "analysis/scan/pieces.h"
#include "analysis/scan/settings.h"
#include "exsa/error.h"
#include "extmem/memory/plan.h"
#include "extmem/merge/sorter.h"
#include "index/reader_memory.h"
#include "search/lookup/binary_search.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using Kind = TreeNode::Kind;

constexpr Setting kPrefixSetting{.field = "options.prefix", .flag = "--prefix"};
constexpr Setting kMaxDepthSetting{.field = "options.max_depth", .flag = "--max-depth"};

Span ranks_with_prefix(const StoredIndex& index, const std::string& prefix, MemoryBudget& budget) {
  if (prefix.empty()) return all_ranks(index);
  std::vector<std::uint64_t> words(packed_words(index.codes(), prefix.size()));
  if (!pack_letters(index.codes(), prefix, words.data())) {
    throw UsageError(fmt::format("{} cannot be {}; give only letters of the {} alphabet",
                                 kPrefixSetting.name(), in_quotes(prefix),
                                 alphabet_name(index.shape().alphabet)));
  }
  return BinarySearch(index, budget, Caching::random(0), Caching::random(0))
      .find(PackedPattern{.words = words.data(), .length = prefix.size()});
}

/// Sorting intervals by their fields turns the bottom-up order into the top-down one.
struct Interval {
  std::uint64_t begin, depth, end;
};

void collect_intervals(Span ranks, std::uint64_t max_depth, RankReader& reader,
                       Workspace& workspace, Sorter<Interval>& intervals) {
  struct Start {
    Rank rank;
    void append(const Start& /*later*/) {}
  };
  IntervalStack<Start> open(workspace);
  for (Rank end = ranks.begin + 1; end <= ranks.end; ++end) {
    reader.reach(end);
    open.add({end - 1}, end < ranks.end ? std::min(reader.lcp(end), max_depth) : 0,
             [&](std::uint64_t depth, std::uint64_t, Start start) {
               intervals.push({.begin = start.rank, .depth = depth, .end = end});
             });
  }
}

/// The nodes from the root to the latest, whose children have yet to come.
class Path {
 public:
  Path(const StoredIndex& index, const TreeOptions& options, Workspace& workspace,
       const std::function<void(const TreeNode&)>& visit)
      : options_(options),
        visit_(visit),
        steps_(workspace),
        text_(
            index.text(), workspace.memory(),
            Caching::random(MemoryPlan(workspace, {{"the labels", 7}, {"the nodes", 1}}).first())) {
  }

  std::uint64_t suffix_length(Position position) { return text_.next_break(position) - position; }

  void enter(Kind kind, Span ranks, Position position, std::uint64_t depth) {
    const Step step{.number = entered_++, .depth = depth, .ranks = ranks, .position = position};
    show(step, kind, false);
    if (kind == Kind::root || kind == Kind::inner) steps_.push(step);
  }

  void leave_those_ending_at(Rank end) {
    while (!steps_.empty() && steps_.top().ranks.end == end) {
      const Step step = steps_.pop();
      if (options_.revisit) show(step, steps_.empty() ? Kind::root : Kind::inner, true);
    }
  }

 private:
  struct Step {
    std::uint64_t number;
    std::uint64_t depth;
    Span ranks;
    Position position;
  };

  void show(const Step& step, Kind kind, bool revisited) {
    const Step parent = steps_.empty() ? Step{} : steps_.top();
    visit_({.kind = kind,
            .revisited = revisited,
            .number = step.number,
            .parent = parent.number,
            .depth = step.depth,
            .parent_depth = parent.depth,
            .begin = step.ranks.begin,
            .end = step.ranks.end,
            .position = step.position,
            .label = text_.extract(step.position + parent.depth,
                                   std::min(step.depth - parent.depth, options_.max_label))});
  }

  const TreeOptions& options_;
  const std::function<void(const TreeNode&)>& visit_;
  SpillStack<Step> steps_;
  TextReader text_;
  std::uint64_t entered_ = 0;
};

}  // namespace

void visit_tree(const StoredIndex& index, const TreeOptions& options, Workspace& workspace,
                const Progress& progress, const std::function<void(const TreeNode&)>& visit) {
  constexpr double kCollected = 0.1;
  const std::uint64_t max_depth = options.max_depth.value_or(kAllOnes);
  require_at_least(kMaxDepthSetting, max_depth, 1);
  MemoryBudget& budget = workspace.memory();
  const Span ranks = ranks_with_prefix(index, options.prefix, budget);
  if (ranks.size() == 0) return progress(1);
  RankReader reader(index, budget);
  const unsigned bits = index.shape().position_bits();
  Sorter<Interval> intervals(
      workspace, MemoryPlan(workspace, {{"the intervals", 1}, {"the labels", 3}}).first(),
      {bits, bits, bits});
  reader.follow(ranks, part_of(progress, 0, kCollected));
  collect_intervals(ranks, max_depth, reader, workspace, intervals);
  intervals.sort();

  Path path(index, options, workspace, visit);
  reader.follow(ranks, part_of(progress, kCollected, 1));
  path.enter(Kind::root, ranks, reader.position(ranks.begin), 0);
  for (Rank rank = ranks.begin; rank < ranks.end; path.leave_those_ending_at(rank)) {
    reader.reach(rank);
    const Position position = reader.position(rank);
    Span bottom{rank, rank + 1};
    for (; !intervals.empty() && intervals->begin == rank; ++intervals) {
      if (intervals->depth == max_depth) {
        bottom.end = intervals->end;
      } else {
        path.enter(Kind::inner, {rank, intervals->end}, position, intervals->depth);
      }
    }
    const std::uint64_t length = path.suffix_length(position);
    const bool is_whole = bottom.size() == 1 && length <= max_depth;
    path.enter(is_whole ? Kind::leaf : Kind::cut, bottom, position, std::min(length, max_depth));
    rank = bottom.end;
  }
  progress(1);
}

void visit_tree(const Index& index, const TreeOptions& options,
                const std::function<void(const TreeNode&)>& visit, const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  visit_tree(index.stored(), options, workspace, workspace.monitor().phase("tree"), visit);
}

}  // namespace exsa
