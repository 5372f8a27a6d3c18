#include "analysis/tree.h"

#include <fmt/format.h>

#include <vector>

#include "analysis/scan/interval_stack.h"
#include "analysis/scan/pieces.h"
#include "exsa/error.h"
#include "extmem/sorter.h"
#include "search/lookup/binary_search.h"
#include "util/user_text.h"

namespace exsa {
namespace {

using Kind = TreeNode::Kind;

Span ranks_with_prefix(const StoredIndex& index, const std::string& prefix, MemoryBudget& budget) {
  if (prefix.empty()) return all_ranks(index);
  std::vector<std::uint64_t> words(packed_words(index.codes(), prefix.size()));
  if (!pack_letters(index.codes(), prefix, words.data())) {
    throw UsageError(fmt::format("--prefix cannot be {}; give only letters of the {} alphabet",
                                 in_quotes(prefix), alphabet_name(index.shape().alphabet)));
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
    open.add({end - 1}, end < ranks.end ? std::min(reader.lcp(end), max_depth) : 0,
             [&](std::uint64_t depth, std::uint64_t, Start start) {
               intervals.push({.begin = start.rank, .depth = depth, .end = end});
             });
  }
}

/// The nodes that have been entered and not yet left.
class Path {
 public:
  Path(Workspace& workspace, TreeVisitor& visitor) : steps_(workspace), visitor_(visitor) {}

  void enter(Kind kind, Span ranks, Position position, std::uint64_t depth) {
    const Step parent = steps_.empty() ? Step{} : steps_.top();
    visitor_.enter({.kind = kind,
                    .number = entered_,
                    .parent = parent.number,
                    .depth = depth,
                    .ranks = ranks,
                    .position = position,
                    .label = {position + parent.depth, position + depth}});
    steps_.push({.number = entered_++, .depth = depth, .end = ranks.end, .position = position});
  }

  void leave_those_ending_at(Rank end) {
    while (!steps_.empty() && steps_.top().end == end) {
      const Step step = steps_.pop();
      const std::uint64_t parent_depth = steps_.empty() ? 0 : steps_.top().depth;
      visitor_.leave({step.position + parent_depth, step.position + step.depth});
    }
  }

 private:
  struct Step {
    std::uint64_t number;
    std::uint64_t depth;
    Rank end;
    Position position;
  };

  SpillStack<Step> steps_;
  TreeVisitor& visitor_;
  std::uint64_t entered_ = 0;
};

}  // namespace

void visit_tree(const StoredIndex& index, const TreeQuery& query, Workspace& workspace,
                TreeVisitor& visitor) {
  MemoryBudget& budget = workspace.memory();
  const Span ranks = ranks_with_prefix(index, query.prefix, budget);
  if (ranks.size() == 0) return;
  RankReader reader(index, budget);
  const unsigned bits = index.shape().position_bits();
  Sorter<Interval> intervals(workspace, budget.available() / 2, {bits, bits, bits});
  collect_intervals(ranks, query.max_depth, reader, workspace, intervals);
  intervals.sort();

  TextReader text(index.text(), budget, Caching::random(budget.available() / 2));
  Path path(workspace, visitor);
  path.enter(Kind::root, ranks, reader.position(ranks.begin), 0);
  for (Rank rank = ranks.begin; rank < ranks.end; path.leave_those_ending_at(rank)) {
    const Position position = reader.position(rank);
    Span bottom{rank, rank + 1};
    for (; !intervals.empty() && intervals->begin == rank; ++intervals) {
      if (intervals->depth == query.max_depth) {
        bottom.end = intervals->end;
      } else {
        path.enter(Kind::inner, {rank, intervals->end}, position, intervals->depth);
      }
    }
    const std::uint64_t length = text.next_break(position) - position;
    const bool is_whole = bottom.size() == 1 && length <= query.max_depth;
    path.enter(is_whole ? Kind::leaf : Kind::cut, bottom, position,
               std::min(length, query.max_depth));
    rank = bottom.end;
  }
}

}  // namespace exsa
